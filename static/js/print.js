// Print buttons, which stay hidden where scripts are off.
(() => {
  const reveal = () => document.querySelectorAll("[data-print]").forEach((button) => button.removeAttribute("hidden"));
  reveal();
  document.addEventListener("htmx:finally:swap", reveal);

  // Not every browser fetches a lazy image before it prints, and the receipt's QR code is one.
  const loadImages = () =>
    Promise.allSettled([...document.images].map((image) => {
      image.loading = "eager";
      return image.decode();
    }));

  // At a counter every sheet is printed, and the operator should not wait for it.
  if (document.querySelector(".sheet")) void loadImages();

  document.addEventListener("click", (event) => {
    if (event.target instanceof Element && event.target.closest("[data-print]")) void loadImages().then(() => window.print());
  });
})();
