// Sends the form that leads to an identity provider. Someone who came back to it has to press its button.
(() => {
  const form = document.querySelector("form[data-send]");
  const [arrival] = performance.getEntriesByType("navigation");
  const cameBack = arrival instanceof PerformanceNavigationTiming && arrival.type === "back_forward";
  if (form instanceof HTMLFormElement && !cameBack) form.submit();
})();
