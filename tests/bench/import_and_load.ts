import { loadObjectFromDirectory } from "@dirobj/directory-to-object";

if (Object.keys(await loadObjectFromDirectory(".")).length !== 20) throw new Error("expected 20 keys");
