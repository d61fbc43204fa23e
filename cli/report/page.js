// Opens a building from the table, prints it alone, and searches. The page is whole without this.
const field = document.querySelector("input");
const count = document.querySelector("output");
const sites = [...document.querySelectorAll(".site")];
document.body.classList.add("scripted");
field.hidden = false;

// Shows all of a building, whatever was searched for.
function openWhole(site) {
  if (field.value) {
    field.value = "";
    search();
  }
  site.open = true;
}

for (const site of sites) {
  const link = document.querySelector(`a[href="#${site.id}"]`);
  const summary = site.querySelector("summary");
  const button = site.querySelector("button");
  link.addEventListener("click", event => {
    event.preventDefault();
    openWhole(site);
    summary.focus();
    summary.scrollIntoView();
  });
  // A closed building is not shown, so the focus must not stay in it.
  summary.addEventListener("click", () => link.focus());
  button.hidden = false;
  button.addEventListener("click", () => {
    openWhole(site);
    site.classList.add("alone");
    print();
  });
  site.open = location.hash === "#" + site.id;
}
addEventListener("afterprint", () => document.querySelector(".alone")?.classList.remove("alone"));

const PLAIN = { "\u00df": "ss", "\u00e6": "ae", "\u0153": "oe", "\u00f8": "o", "\u0142": "l", "\u0111": "d", "\u2019": "'" };
const fold = text => text.toLowerCase().normalize("NFD")
  .replace(/[^\0-\x7f]/g, letter => PLAIN[letter] ?? letter.replace(/\p{M}/u, "")).replace(/[\s,:]+/g, " ");
// "gigabitethernet 1/0/1" and "ge1/0/1" become "gi1/0/1".
const TYPES = { ge: "gi", xe: "te", xg: "te", fe: "fa" };
const shorten = text => text.replace(/\b(gi|ge|fa|fe|te|xe|xg|tw|fi|fo|hu|et)[a-z-]*(?: (?=\d+\/)|(?=\d))/g,
  (_, type) => TYPES[type] ?? type);

// Each section's rows, or the section itself if it is a switch, with the text to search in.
function listSections(site) {
  const name = site.querySelector("h3").textContent + " " + site.querySelector("p.address").textContent;
  const searchable = parts => {
    const text = fold(`${name} ${parts.join(" ")} `);
    const short = shorten(text);
    return short === text ? text : text + short;
  };
  return [...site.querySelectorAll("section")].map(section => {
    if (section.matches(".switch")) {
      const ports = [...section.querySelectorAll("i")].map(port => port.title);
      return [section, [[section, searchable([section.firstChild.textContent, ...ports])]]];
    }
    const rows = [...section.querySelectorAll("tbody tr")];
    return [section, rows.map(row => [row, searchable([...row.cells].map(cell => cell.textContent))])];
  });
}

let index;
function search() {
  index ??= sites.map(site => [site, listSections(site)]);
  // Port 1/0/1 is not port 1/0/12.
  const words = shorten(fold(field.value)).split(" ").filter(Boolean)
    .map(word => /\/\d+$/.test(word) ? word + " " : word);
  let found = 0;
  for (const [site, sections] of index) {
    const beforeSite = found;
    for (const [section, items] of sections) {
      const before = found;
      for (const [item, text] of items) {
        const hides = !words.every(word => text.includes(word));
        if (item.hidden !== hides) item.hidden = hides;
        found += !hides;
      }
      section.hidden = found === before;
    }
    site.open = words.length > 0 && found > beforeSite;
  }
  count.textContent = words.length ? found + " found" : "";
}
field.addEventListener("input", search);
