import process from "node:process";

const [who, root] = process.argv.slice(2);
if (who === "floor") (await import("./floor.ts")).loadFloor(root);
else await (await import("@dirobj/directory-to-object")).loadObjectFromDirectory(root);
console.log(String(Math.round(process.resourceUsage().maxRSS / 1024)));
