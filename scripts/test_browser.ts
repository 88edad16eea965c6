// Runs tests/browser on Node, against the npm builds. It needs `chromium` on the PATH, or its path in CHROMIUM.
import { buildMirror, filesBelow, mirroredTests } from "./mirror.ts";
import { run } from "./run.ts";

await buildMirror();
const files = mirroredTests(filesBelow("tests/browser").filter((path) => path.endsWith("_test.ts")));
run("node", ["--test", "--test-reporter=spec", ...files]);
