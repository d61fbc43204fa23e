// Hides the rows and switches that lack one of the words, and the sections that are left empty.
const field = document.querySelector("input");
const count = document.querySelector("output");
let sections;
field.hidden = false;
field.addEventListener("input", () => {
  sections ??= [...document.querySelectorAll("section")].map(section => {
    const title = section.querySelector("h3").textContent;
    const rows = [...section.querySelectorAll("tbody tr")];
    const titles = [...section.querySelectorAll("i")].map(port => port.title).join(" ");
    const items = rows.length ? rows.map(row => [row, [...row.cells].map(cell => cell.textContent).join(" ")])
                              : [[section, titles]];
    return [section, items.map(([item, text]) => [item, (title + " " + text).toLowerCase()])];
  });
  const words = field.value.toLowerCase().split(/\s+/).filter(Boolean);
  let found = 0;
  for (const [section, items] of sections) {
    const before = found;
    for (const [item, text] of items) {
      const hides = !words.every(word => text.includes(word));
      if (item.hidden !== hides) item.hidden = hides;
      found += !hides;
    }
    section.hidden = found === before;
  }
  count.textContent = words.length ? found + " found" : "";
});
