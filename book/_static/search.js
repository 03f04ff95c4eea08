// Put first the places that explain the query, and keep equal results in the book's order.
// Sphinx counts every mention alike, and sorts by title, so that "10." comes before "3.".
(() => {
  // Each kind's score, less so much for each word that the query lacks. Sphinx gives 100 to the
  // number of a table, up to 26 to the name of a function, and 5 to a mention.
  const SCORES = { term: [110, 10], glossary: [101, 10], heading: [70, 3], sentence: [30, 0.05] };
  const [PAGE, ANCHOR, SCORE] = [0, 2, 4]; // places in one of Sphinx's results
  const stemmer = new Stemmer(), order = Object.keys(EXPLANATIONS);
  const stems = text => splitQuery(text.toLowerCase().replace(/['’]s\b/g, ""))
    .filter(word => !stopwords.includes(word)).map(word => stemmer.stemWord(word));
  const asHtml = text => Object.assign(document.createElement("p"), { textContent: text }).innerHTML;

  function explaining(query) {
    const wanted = stems(query), { docnames, titles, filenames } = Search._index;
    return order.flatMap(page => EXPLANATIONS[page].flatMap(([kind, words, anchor, heading]) => {
      const found = stems(words), [most, loss] = SCORES[kind], k = docnames.indexOf(page);
      if (!wanted.length || !wanted.every(stem => found.includes(stem))) return [];
      const title = asHtml(titles[k].endsWith(heading) ? titles[k] : `${titles[k]} > ${heading}`);
      return [[page, title, `#${anchor}`, null, most - loss * (found.length - wanted.length), filenames[k]]];
    }));
  }

  Object.assign(Scorer, { title: Scorer.term, partialTitle: Scorer.partialTerm }); // headings are ranked above
  const usual = Search._performSearch;
  Search._performSearch = (query, ...rest) => {
    const all = [...explaining(query), ...usual(query, ...rest)]
      .sort((a, b) => b[SCORE] - a[SCORE] || order.indexOf(a[PAGE]) - order.indexOf(b[PAGE]));
    const covers = (a, b) => a[PAGE] === b[PAGE] && (!b[ANCHOR] || a[ANCHOR] === b[ANCHOR]);
    return all.filter(result => all.find(other => covers(other, result)) === result).reverse(); // it shows the last first
  };
})();

// Under each result of a search, quote the passage that fits best, and link to its place.
// Sphinx would quote the page's raw text, with its menus and its TeX, and link to the top.
(() => {
  const BEFORE = 12, LENGTH = 45; // words
  const PASSAGES = "p, dt, caption, tr, pre";
  const UNWANTED = "script, style, svg, summary, .headerlink, .fdc-files, .fdc-bar, .toctree-wrapper";

  // A passage's words. A formula is one word, so that no cut can break it.
  const words = passage => {
    for (const cell of passage.querySelectorAll("th, td")) cell.append(" ");
    for (const maths of passage.querySelectorAll(".math")) {
      maths.textContent = maths.textContent.replace(/\s+/g, "\0");
    }
    return passage.textContent.trim().split(/\s+/);
  };

  Search.makeSearchSummary = (html, terms, anchor) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    page.querySelectorAll(UNWANTED).forEach(e => e.remove());
    const target = anchor ? page.getElementById(anchor.slice(1)) : null;
    const entry = target?.closest(".glossary > dt")?.nextElementSibling;
    const scope = entry ?? target?.closest("section, figure, table, dl, div") ?? page.querySelector("article");
    const stems = [...terms].map(term => term.replace(/i$/, "")); // "penalti" is a stem
    const fit = text => stems.filter(stem => text.toLowerCase().includes(stem)).length;
    const defines = e => [...e.querySelectorAll("strong")].some(term => fit(term.textContent));
    const score = e => fit(e.textContent) + (e.matches("pre, tr") ? -0.5 : defines(e) ? 0.25 : 0);
    const passages = [...scope?.querySelectorAll(PASSAGES) ?? []];
    const best = passages.reduce((a, b) => (score(b) > score(a) ? b : a), passages[0]);

    const summary = document.createElement("p");
    summary.className = "context";
    if (!best) return summary;
    const all = words(best), from = Math.max(0, all.findIndex(fit) - BEFORE);
    const quote = all.slice(from, from + LENGTH).join(" ").replaceAll("\0", " ");
    const text = `${from ? "… " : ""}${quote}${from + LENGTH < all.length ? " …" : ""}`;
    text.split(/(\\\(.*?\\\))/).forEach((piece, k) => {
      const span = summary.appendChild(document.createElement("span"));
      span.textContent = piece;
      if (k % 2) span.className = "math nohighlight";
    });
    queueMicrotask(async () => { // by then the summary is in its place
      const place = best.closest("section[id], figure[id], table[id], dt[id], .admonition[id]");
      if (!anchor && place && fit(best.textContent)) summary.parentNode.querySelector("a").hash = place.id;
      await window.MathJax?.startup?.promise;
      window.MathJax?.typesetPromise?.([summary.parentNode]);
    });
    return summary;
  };
})();
