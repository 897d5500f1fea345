// A scanner or a stripe reader types into whatever has the focus. At a counter that must be the
// field for the next code, or the Enter that ends a scan would record for the person before.
(() => {
  // A list of languages is also chosen from by typing. No language's name has a digit or 12 letters.
  const codeLike = /[\d%\]*]|.{12}/;
  let heard = "";
  let heardAt = 0;

  document.addEventListener("keydown", (event) => {
    const code = document.querySelector(".look-up #code");
    const { target, key, timeStamp } = event;
    if (!(code instanceof HTMLInputElement) || !(target instanceof Element) || target.matches("#code, [data-scanned]")) return;
    const shortcut = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
    if (shortcut || key.length !== 1 || key === " ") return;

    heard = timeStamp - heardAt < 1000 ? heard + key : key;
    heardAt = timeStamp;
    const inList = target.closest("select") !== null;
    if (inList && !codeLike.test(heard)) return;

    // The time-out warning would keep the focus, and a scan shows that someone is at work.
    const warning = document.querySelector("dialog[open]");
    warning?.querySelector("button")?.click();
    if (warning instanceof HTMLDialogElement) warning.close();

    code.value = inList ? heard.slice(0, -1) : "";
    code.focus(); // This key's character follows the focus.
  });

  // Letters that chose a language are not the start of the next scan. In an open list they move the focus.
  document.addEventListener("focusin", ({ target }) => {
    if (!(target instanceof HTMLOptionElement)) heard = "";
  });
})();
