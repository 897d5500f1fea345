// Carries what was typed to the same form in another language. It waits in this tab's storage, never
// in an address or the history, and the next page takes it out whichever page that is.
(() => {
  const key = "answers";
  const patience = 120_000;

  /** The form's route, less its language. @param {HTMLFormElement} form */
  const routeOf = (form) => form.getAttribute("action")?.replace(/^\/[^/]+/, "");

  /** Accepting a notice is left out, as the next page shows another text. @param {HTMLFormElement} form */
  const fieldsOf = (form) =>
    /** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll("input[type=text], input[type=radio], select"));

  document.addEventListener("click", (event) => {
    const form = document.querySelector("main form");
    if (!(event.target instanceof Element) || !event.target.closest(".languages a") || !(form instanceof HTMLFormElement)) return;
    if (event.ctrlKey || event.metaKey || event.shiftKey) return; // This tab stays, so nothing would take them out.
    const answers = [...fieldsOf(form)].filter((field) => field.type !== "radio" || field.checked).map((field) => [field.name, field.value]);
    try {
      sessionStorage.setItem(key, JSON.stringify({ route: routeOf(form), at: Date.now(), answers: Object.fromEntries(answers) }));
    } catch {
      // Storage is turned off, and the link still works.
    }
  });

  const take = () => {
    try {
      const stored = sessionStorage.getItem(key);
      sessionStorage.removeItem(key);
      return JSON.parse(stored ?? "null");
    } catch {
      return null;
    }
  };

  const kept = take();
  const form = document.querySelector("main form");
  if (!kept || !(form instanceof HTMLFormElement) || kept.route !== routeOf(form) || Date.now() - kept.at > patience) return;
  for (const field of fieldsOf(form)) {
    const answer = kept.answers[field.name];
    if (field.type === "radio") field.checked = field.value === answer;
    else if (answer) field.value = answer;
  }
})();
