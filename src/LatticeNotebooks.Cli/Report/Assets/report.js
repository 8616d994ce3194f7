// @ts-check
// Typesets the page's formulas. One that KaTeX cannot read stays as its source, marked, with the cause as its tooltip.
document.querySelectorAll(".math").forEach((/** @type {Element} */ formula) => {
  try {
    formula.innerHTML = /** @type {any} */ (window).katex.renderToString(formula.textContent, { displayMode: formula.classList.contains("display"), strict: false });
  } catch (error) {
    formula.classList.add("failure");
    formula.setAttribute("title", String(error));
  }
});
