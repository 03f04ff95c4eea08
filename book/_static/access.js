// Mends what the theme leaves hard to use by keyboard or by voice.
addEventListener("load", async () => {
  const all = selector => document.querySelectorAll(selector);

  // A control must answer to the words that it shows.
  all("summary[aria-label], .search-button-field").forEach(e => e.removeAttribute("aria-label"));
  const quietIcons = () => {
    all(".theme-switch title").forEach(e => e.remove());
    all(".theme-switch").forEach(e => e.setAttribute("aria-hidden", "true"));
  };
  quietIcons(); // and again when Font Awesome has drawn them, which may be later
  all(".theme-switch-button").forEach(e => new MutationObserver(quietIcons).observe(e, { childList: true }));

  // The role that a reference is given does not count as an item of its list.
  all(".citation-list > .citation").forEach(e => e.setAttribute("role", "listitem"));

  // On a phone the contents cover the page, and so must close when a place is chosen.
  for (const drawer of all("dialog[id$=sidebar-modal]")) {
    drawer.addEventListener("click", ({ target }) => target.closest("a[href]") && drawer.close());
  }

  // A long name of a row may wrap, so that it leaves room for the numbers.
  for (const name of all(".fdc-table tbody :is(.level0, td:first-child:not(.long))")) {
    if (name.textContent.length > 12) name.classList.add("fdc-long-name");
  }

  // A box that scrolls sideways must take the focus, or the arrow keys cannot scroll it.
  await window.MathJax?.startup?.promise;
  const article = document.querySelector("article");
  if (!article) return;
  const review = () => {
    for (const box of article.querySelectorAll(":is(div, pre, figure, .math, mjx-container):not([tabindex])")) {
      if (slides(box)) box.tabIndex = 0;
    }
    all(".fdc-table > [role=region], .pst-scrollable-table-container, article figure").forEach(noteMore);
  };
  new ResizeObserver(review).observe(article);

  // A phone shows each figure whole, and so small. The style sheet hides this button elsewhere.
  for (const files of all(".cell_output figure + .fdc-files")) {
    const figure = files.previousElementSibling;
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Enlarge" });
    button.onclick = () => {
      button.textContent = figure.classList.toggle("fdc-enlarged") ? "Show whole" : "Enlarge";
      review();
    };
    files.prepend(button);
  }

  function slides(box) {
    return box.scrollWidth > box.clientWidth + 1 && /auto|scroll/.test(getComputedStyle(box).overflowX);
  }

  // A phone hides its scroll bars, so a table that is cut at a column's edge would look complete.
  // No style of `fdc-wide` may change a size, or the answer could change with every frame.
  function noteMore(box) {
    const wide = slides(box);
    if (wide === box.classList.contains("fdc-wide")) return;
    box.classList.toggle("fdc-wide", wide);
    if (wide) box.insertAdjacentHTML("beforebegin", '<p class="fdc-more">Scroll sideways for more →</p>');
    else box.previousElementSibling.remove();
  }
});
