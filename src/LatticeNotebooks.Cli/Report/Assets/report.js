// @ts-check
// Typesets the page's formulas. One that KaTeX cannot read shows as its source, in red.
document.querySelectorAll(".math").forEach((/** @type {Element} */ formula) =>
  /** @type {any} */ (window).katex.render(formula.textContent, formula, { displayMode: formula.classList.contains("display"), throwOnError: false, strict: false }));
