// Long documents of ordinary records.
export const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export const tomlRecords = (count, hasDates = false) =>
  repeat(count, (n) =>
    `# Service ${n}\n[[services]]\nname = "service-${n}"\nport = ${n}\nweight = 0.${n}1\n` +
    `${hasDates ? "since = 2031-03-09\n" : ""}tags = ["web", "zone-${n % 7}"]\nlimits = { cpu = 2, strict = true }\n\n`)
    .join("");

export const yamlRecords = (count) =>
  "services:\n" +
  repeat(count, (n) =>
    `  # Service ${n}\n  - name: service-${n}\n    port: ${n}\n    tags: [web, zone-${n % 7}]\n` +
    `    note: "the one at ${n}"\n    limits:\n      cpu: 2\n      strict: true\n`).join("");
