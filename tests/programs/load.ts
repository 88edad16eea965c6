// Prints a directory's value, or the code and the message of its error.
import { loadObjectFromDirectory } from "@dirobj/directory-to-object";
import { allLoaders } from "@dirobj/directory-to-object/formats";
import process from "node:process";

for (const root of process.argv.slice(2)) {
  console.log(
    await loadObjectFromDirectory(root, { loaders: allLoaders }).then(
      JSON.stringify,
      (error) => `${error.code} ${error.message}`,
    ),
  );
}
