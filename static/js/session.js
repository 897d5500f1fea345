// Warns two minutes before a session ends, and takes personal pages off the screen when it has.
(() => {
  const dialog = document.getElementById("session");
  if (!(dialog instanceof HTMLDialogElement)) return;
  const { extend = "", ended = "" } = dialog.dataset;
  const warning = 120_000;

  // Tabs share one session, so they share its end.
  const tabs = "BroadcastChannel" in window ? new BroadcastChannel("session") : null;
  let endsAt = Infinity;
  let staying = false;
  tabs?.addEventListener("message", (message) => (endsAt = message.data));

  /** @param {number} seconds */
  const setSecondsLeft = (seconds) => {
    endsAt = Date.now() + seconds * 1000;
    tabs?.postMessage(endsAt);
  };

  setSecondsLeft(Number(dialog.dataset.secondsLeft));
  document.addEventListener("htmx:after:request", (event) => {
    const seconds = Number(/** @type {CustomEvent} */ (event).detail.ctx.response.headers.get("Pregresso-Swap"));
    if (seconds > 0) setSecondsLeft(seconds);
  });

  document.querySelector('form[action$="/sign-out"]')?.addEventListener("submit", () => tabs?.postMessage(0));

  // The clock is read again each time, as a sleeping phone runs no timers.
  const watch = setInterval(() => {
    const left = endsAt - Date.now();
    if (left <= 0) {
      clearInterval(watch);
      location.replace(ended);
    } else if (left <= warning && !dialog.open && !staying) {
      dialog.showModal();
    } else if (left > warning && dialog.open) {
      dialog.close();
    }
  }, 500);

  /** @param {Event} event */
  const stay = async (event) => {
    event.preventDefault();
    staying = true;
    const answer = await fetch(extend, { method: "POST" }).catch(() => null);
    staying = false;
    if (answer?.status === 403) setSecondsLeft(0);
    else if (answer?.ok) setSecondsLeft(await answer.json());
  };
  dialog.querySelector("button")?.addEventListener("click", stay);
  dialog.addEventListener("cancel", stay);

  // Back can bring a page out of the browser's memory without asking the server.
  addEventListener("pageshow", (event) => {
    if (!event.persisted) return;
    document.body.hidden = true;
    location.reload();
  });
})();
