// Serious and critical faults by the rules of axe, light and dark. For a `whole` page it saves
// time by taking the page apart, and so must be the last check of a visit.
async whole => {
  const COLOUR = ["color-contrast", "link-in-text-block"]; // only these can tell dark from light
  const audit = async (theme, options) => {
    document.documentElement.dataset.theme = theme;
    const scope = whole ? document : "article";
    const { violations } = await axe.run(scope, { resultTypes: ["violations"], preload: false, ...options });
    return violations.filter(v => ["serious", "critical"].includes(v.impact)).map(v =>
      `${theme}: ${v.id} on ${v.nodes.length}, such as ` + v.nodes.slice(0, 3).map(node =>
        `${node.html.slice(0, 120)} (${node.any[0]?.message ?? v.help})`).join("; "));
  };

  // Colour is dear to judge. Of the elements that look alike in alike places, on all the pages
  // that this tab has visited, only the first is kept.
  function dropRepeats() {
    const places = JSON.parse(sessionStorage.places ?? "{}"), spare = [];
    let count = Object.keys(places).length;
    function needed(element, parent) {
      const { color, backgroundColor } = getComputedStyle(element);
      const classes = [...element.classList].filter(name => !/^(row|col)\d+$/.test(name));
      const words = [...element.childNodes].some(node => node.nodeType === Node.TEXT_NODE && node.data.trim());
      const key = [parent, element.localName, classes, color, backgroundColor, words, element.checkVisibility()].join(" ");
      let wanted = !(key in places) || element.matches("style, link");
      places[key] ??= ++count;
      for (const child of element.children) {
        if (needed(child, places[key])) wanted = true;
        else spare.push(child);
      }
      return wanted;
    }
    needed(document.body, 0);
    spare.forEach(element => element.remove());
    sessionStorage.places = JSON.stringify(places);
  }

  // A formula or a drawing is one thing to a reader, but thousands of elements to axe.
  const INSIDES = "mjx-math > *, mjx-assistive-mml > * > *, .fdc-control > svg > *";
  if (whole) document.querySelectorAll(INSIDES).forEach(element => element.remove());
  const faults = await audit("light", { rules: Object.fromEntries(COLOUR.map(rule => [rule, { enabled: false }])) });
  if (whole) dropRepeats();
  for (const theme of ["dark", "light"]) faults.push(...await audit(theme, { runOnly: COLOUR }));
  return faults;
}
