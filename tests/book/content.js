// The faults in a page's article that can be read off its elements.
() => {
  const article = document.querySelector("article, .bd-search-container");
  const faults = [];
  const report = (fault, selector, test = () => true) => {
    for (const element of article.querySelectorAll(selector)) {
      if (!test(element)) continue;
      const words = element.getAttribute("src") ?? element.textContent.trim();
      faults.push(`${fault}: ${words.slice(0, 90)}`);
    }
  };
  const says = pattern => element => pattern.test(element.textContent);

  report("faulty maths", "mjx-merror, mjx-mtext[style*='color: red']");
  report("unrendered maths", ".math", e => !e.querySelector("mjx-container"));
  const prose = article.cloneNode(true);
  prose.querySelectorAll("pre, code, script, style, svg, .math").forEach(e => e.remove());
  const leftovers = [
    ["unrendered maths", /\$\$|\$[^$\s][^$\n]*[\\_^][^$\n]*\$|\$[A-Za-z]\$|\\[([]|\\[a-z]{2,}/],
    ["unrendered markup", /\{(glue|cite|ref|numref|eq|prf|doc)\b[^}]*\}/],
  ];
  for (const [fault, pattern] of leftovers) {
    const at = prose.textContent.search(pattern);
    if (at >= 0) faults.push(`${fault}: ${prose.textContent.slice(at, at + 60)}`);
  }

  report("broken image", "img", e => !e.naturalWidth);
  report("no alt text", "img", e => !e.alt.trim() || /\.(png|svg|jpe?g)$/.test(e.alt));
  report("no alt text", ".fdc-control > svg", e => !e.getAttribute("aria-label")?.trim());
  report("no caption", ".cell_output :is(img, .fdc-control)",
    e => !e.closest("figure")?.querySelector("figcaption"));

  report("no table number", ".fdc-table, table.table:not(.autosummary)",
    e => !e.querySelector(".caption-number") && document.querySelector("h1 .section-number"));

  report("error output", ".cell_output :is(.stderr, .traceback)");
  report("progress bar", ".cell_output pre", says(/\d+%\||\d(it|run)\/s/));
  report("raw object", ".cell_output :is(.stream, .text_plain)",
    says(/\barray\(\[|np\.float64\(|<Figure|<Axes|<matplotlib| at 0x[0-9a-f]+>/));
  report("raw object", "table.dataframe");
  return faults;
}
