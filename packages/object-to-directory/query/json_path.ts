// Runs JSONPath with json-p3. Adds support for bigints and bytes, and corrects where json-p3 departs from RFC 9535.
import { DirobjError } from "@dirobj/directory-to-object";
import { getOwn, isContainer, keysAsWritten, sameData } from "@dirobj/directory-to-object/internal";
import { jsonpath, JSONPathEnvironment, JSONPathError, JSONPathNodeList, type JSONValue, Nothing } from "json-p3";

type Expression = InstanceType<typeof jsonpath.expressions.FilterExpression>;
type FilterContext = Parameters<Expression["evaluate"]>[0];

function newEnvironment(): JSONPathEnvironment {
  // A load has limited the depth already.
  const environment = new JSONPathEnvironment({ maxRecursionDepth: Infinity });
  environment.entries = (object) => isContainer(object) ? keysAsWritten(object).map((key) => [key, object[key]]) : [];
  function amend(name: string, call: (usual: (...args: unknown[]) => unknown, ...args: unknown[]) => unknown): void {
    const original = environment.functionRegister.get(name)!;
    environment.functionRegister.set(name, { ...original, call: call.bind(undefined, original.call.bind(original)) });
  }
  amend("length", (usual, value) => usual(typeof value === "string" ? [...value] : value));
  amend("match", (usual, value, pattern) => typeof value === "string" && usual(value, pattern));
  return environment;
}

const STRING_OR_FRACTION = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(?<![\w.-])0(?=[.eE])(?:\.\d+)?(?:[eE][-+]?\d+)?/g;

/** json-p3 refuses a number that starts with a zero, so `0.5` becomes `5e-1`. */
function withoutLeadingZeros(path: string): string {
  return path.replace(
    STRING_OR_FRACTION,
    (found) => found.length < 2 || found[0] !== "0" ? found : Number(found) === 0 ? "0" : Number(found).toExponential(),
  );
}

function operand(expression: Expression, context: FilterContext): unknown {
  const digits = expression instanceof jsonpath.expressions.NumberLiteral ? expression.token.value : "";
  if (/^-?\d{16,}$/.test(digits)) return BigInt(digits);
  const result = expression.evaluate(context);
  if (!(result instanceof JSONPathNodeList)) return result;
  return result.empty() ? Nothing : result.nodes[0]!.value;
}

function isLess(a: unknown, b: unknown): boolean {
  const kindOf = (value: unknown): string => typeof value === "bigint" ? "number" : typeof value;
  return kindOf(a) === kindOf(b) && ["number", "string"].includes(kindOf(a)) && (a as number) < (b as number);
}

const COMPARISONS: Record<string, (a: unknown, b: unknown) => boolean> = {
  "==": sameData,
  "!=": (a, b) => !sameData(a, b),
  "<": isLess,
  ">": (a, b) => isLess(b, a),
  "<=": (a, b) => isLess(a, b) || sameData(a, b),
  ">=": (a, b) => isLess(b, a) || sameData(a, b),
};

/** Replaces each comparison in a compiled query. json-p3 rounds the 64-bit id in `@.id == 9007199254740993`. */
function compareExactly(node: unknown): void {
  if (typeof node !== "object" || node === null || node instanceof JSONPathEnvironment) return;
  Object.values(node).forEach(compareExactly);
  if (!(node instanceof jsonpath.expressions.InfixExpression)) return;
  const compare = COMPARISONS[node.operator];
  if (compare) node.evaluate = (context) => compare(operand(node.left, context), operand(node.right, context));
}

let environment: JSONPathEnvironment | undefined;

/** The keys down to each match, in the order of RFC 9535. A value that is matched twice is listed twice. */
export function queryKeys(root: unknown, path: string): string[][] {
  try {
    const query = (environment ??= newEnvironment()).compile(withoutLeadingZeros(path));
    compareExactly(query);
    // To json-p3, a hole in an array and one byte of a binary file are values too.
    return Array.from(query.lazyQuery(root as JSONValue), ({ location }) => location.map(String))
      .filter((keys) => keys.reduce(getOwn, root) !== undefined);
  } catch (cause) {
    if (!(cause instanceof JSONPathError)) throw cause;
    throw new DirobjError("INVALID_ARGUMENT", path, `is no JSONPath: ${cause.message}`, { cause });
  }
}
