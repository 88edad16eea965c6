import content from "./content?dirobj";

function add(tag: string, text: string): void {
  document.body.appendChild(document.createElement(tag)).textContent = text;
}

add("h1", content.site.title);
for (const { title, date, body } of Object.values(content.posts)) {
  add("h2", `${title} (${date.getUTCFullYear()})`);
  add("p", body);
}
