// What HTMX leaves to the page: focus, announcements and failed requests. Everything works without it.
(() => {
  /**
   * @typedef {object} Exchange HTMX's record of one request.
   * @property {HTMLElement} sourceElement
   * @property {HTMLElement | string} target
   * @property {typeof fetch} [fetch]
   * @property {Record<string, string>} hx
   * @property {{status: number, headers: Headers}} response
   */

  const live = document.getElementById("live");
  if (!live) return;

  /** @param {string} name @param {(exchange: Exchange, event: Event) => void} handle */
  const on = (name, handle) =>
    document.addEventListener(name, (event) => {
      const exchange = /** @type {CustomEvent} */ (event).detail.ctx;
      if (exchange) handle(exchange, event);
    });

  /** @param {Exchange} exchange */
  const isCheck = (exchange) => exchange.sourceElement.hasAttribute("data-check");

  /** @param {string | null | undefined} text */
  const announce = (text) => (live.textContent = text?.trim() ?? "");

  // One line says how the last form's sending goes. It moves to whichever form that is.
  const note = document.createElement("p");

  /** @param {Exchange} exchange @param {"sending" | "offline" | "failed"} state */
  const report = (exchange, state) => {
    if (isCheck(exchange)) return;
    note.className = state === "sending" ? state : "failure";
    note.textContent = announce(live.dataset[state]);
    exchange.sourceElement.append(note);
    note.scrollIntoView({ block: "nearest" });
  };

  // A message that appears while a button is held down would move the button from under the pointer.
  /** @type {Promise<unknown>} */
  let released = Promise.resolve();
  document.addEventListener("pointerdown", () => {
    released = new Promise((resolve) => {
      for (const name of ["pointerup", "pointercancel"]) document.addEventListener(name, resolve, { once: true });
    });
  });

  on("htmx:config:request", (exchange) => {
    if (isCheck(exchange)) exchange.fetch = (...request) => released.then(() => fetch(...request));
    report(exchange, "sending");
  });

  // An outage, or a page that is not ours, must not take the place of the person's answers.
  on("htmx:after:request", (exchange, event) => {
    const { status, headers } = exchange.response;
    if (exchange.hx.redirect || (headers.has("Pregresso-Swap") && status < 500)) return;
    event.preventDefault();
    report(exchange, "failed");
  });

  on("htmx:error", (exchange) => report(exchange, "offline"));

  // Back can bring a page out of the browser's memory as it was left.
  addEventListener("pageshow", (event) => event.persisted && note.remove());

  on("htmx:finally:swap", (exchange) => {
    if (exchange.hx.retarget === "#main") {
      announce("");
      const first = document.querySelector("main [autofocus]") ?? document.querySelector("h1");
      if (!(first instanceof HTMLElement)) return;
      if (first.tagName === "H1") first.tabIndex = -1;
      first.focus();
    } else if (isCheck(exchange) && exchange.target instanceof HTMLElement) {
      const problem = exchange.target.textContent;
      exchange.sourceElement.ariaInvalid = problem ? "true" : null;
      announce(problem);
    }
  });

  // A link in the error summary shows the question too, not just its field.
  document.addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest(".summary a") : null;
    const field = link instanceof HTMLAnchorElement ? document.getElementById(link.hash.slice(1)) : null;
    if (!field) return;
    event.preventDefault();
    field.closest(".field")?.scrollIntoView();
    field.focus({ preventScroll: true });
  });
})();
