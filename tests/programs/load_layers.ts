import { loadObjectFromDirectory } from "@dirobj/directory-to-object";

const [root] = Deno.args;
const layers = [{ value: { a: 1 } }, root, { env: "APP_", variables: { APP_B: "2" } }];
console.log(JSON.stringify(await loadObjectFromDirectory(layers)));
console.log(await loadObjectFromDirectory([...layers, { env: "APP_" }]).then(JSON.stringify, ({ message }) => message));
