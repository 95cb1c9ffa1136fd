"use strict";

async function contents(figure, kind) {
  if (kind === "svg") {
    return new Blob([new XMLSerializer().serializeToString(figure.querySelector("svg"))], { type: "image/svg+xml" });
  }
  const packed = Uint8Array.from(atob(figure.dataset.csv), character => character.charCodeAt(0));
  const text = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).blob();
  // Spreadsheets need the byte-order mark to read the file as UTF-8.
  return new Blob(["\ufeff", text], { type: "text/csv" });
}

async function save(figure, kind) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await contents(figure, kind));
  link.download = `${figure.dataset.name}.${kind}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// The number that a cell starts with, such as -3.5 km, 1,094 or 1.2×10¹⁸; NaN for text and for dates, which sort as text.
function leadingNumber(text) {
  const plain = text.replace(/\s*×\s*10([⁻⁰¹²³⁴-⁹]+)/, (_, power) => "e" + power.normalize("NFKC"))
    .replaceAll("−", "-").replace(/(?<=\d),(?=\d{3})/g, "");
  return /^\d{4}-\d\d/.test(plain) ? NaN : parseFloat(plain);
}

function sort(heading) {
  const body = heading.closest("table").tBodies[0];
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.cells) {
    other.ariaSort = null;
  }
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  const collator = new Intl.Collator("en", { numeric: true });
  const rows = [...body.rows].map(row => {
    const text = row.cells[heading.cellIndex]?.textContent ?? "";
    return { row, text, number: leadingNumber(text) };
  });
  rows.sort((a, b) => isNaN(a.number) - isNaN(b.number) || sign * (a.number - b.number || collator.compare(a.text, b.text)));
  body.append(...rows.map(entry => entry.row));
}

document.addEventListener("click", event => {
  const button = event.target.closest("button");
  if (button?.dataset.save) {
    save(button.closest("figure"), button.dataset.save);
  } else if (button?.closest("th")) {
    sort(button.closest("th"));
  }
});

addEventListener("beforeprint", () => document.querySelectorAll("details").forEach(details => details.open = true));
