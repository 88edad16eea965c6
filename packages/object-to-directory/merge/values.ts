// Merges three values, and notes where each member of the result comes from. docs/merging.md states the rules.
import {
  contentKey,
  encodePath,
  getOwn,
  isContainer,
  isMarked,
  isPlainObject,
  markLike,
  parsePointer,
  type PlainObject,
  sameData,
  sameValue,
  setOwn,
  toPointer,
} from "@dirobj/directory-to-object/internal";
import { chooseIdentity, type FieldAt, type Identify } from "../values/identity.ts";
import { uniqueIndexes } from "../values/pair_items.ts";
import { type VolatileTest, withoutVolatile } from "../values/volatile.ts";
import { type Hunk, isClean, mergeLines, withSide } from "./lines.ts";
import { mergeOrder } from "./order.ts";
import { BASE, OURS, type Side, THEIRS, type Three, three, type Version } from "./sides.ts";
import { follow, isOvertaken, type Strand } from "./strands.ts";

export interface Clash {
  readonly pointer: string;
  readonly values: readonly unknown[];
  /** The conflicting member on each side. If this is missing, both are at `pointer`. */
  readonly strands?: readonly Strand[];
  /** Whether a clean merge by lines overrules this conflict, as it may for two changes inside one string. */
  readonly isSoft?: boolean;
}

/** What the caller knows of the data. */
export interface DataRules {
  readonly fieldAt: FieldAt;
  readonly isVolatile: VolatileTest;
}

interface MergeRules extends DataRules {
  /** Whether a side has a new comment on a container's member, or inside that. */
  isAnnotated(container: unknown, key: string): boolean;
  /** `sourceOf` gives a scalar's source text, and `parse` turns such a text into a value. */
  sourceOf(strand: Strand, version: Version): string;
  parse(text: string): unknown;
}

const kindOf = (value: unknown): string => Array.isArray(value) ? "array" : isPlainObject(value) ? "object" : "scalar";

/**
 * Two values of different forms are never merged key by key. The form is the YAML tag, or that a new value is a `$ref`.
 */
function formOf(value: unknown, base: unknown): string {
  if (isPlainObject(value) && isMarked(value)) return String(Object.keys(value));
  return base === undefined && getOwn(value, "$ref") !== undefined ? "$ref" : "";
}

/** Splits at sentences as well as lines, since a whole paragraph may be on one line. */
const splitSentences = (text: string): string[] => text.split(/(?<=\n)|(?<=\S{3}[.!?] )(?=\p{Lu}\p{Ll})/u);

function mergeProse(texts: readonly string[]): Hunk[] {
  const lines = mergeLines(texts, true);
  const sentences = !isClean(lines) && texts[BASE]!.includes("\n") && mergeLines(texts, true, splitSentences);
  return sentences && isClean(sentences) ? sentences : lines;
}

export class ValueMerge {
  readonly value: unknown;
  readonly clashes: Clash[] = [];
  /** For each container that the merge has made, its members by key. */
  readonly strands: Map<unknown, Map<string, Strand>> = new Map();
  /** The members that one side alone has added, and those that a side has removed. */
  readonly added: Strand[] = [];
  readonly removed: Strand[] = [];
  hasTexts = false;
  readonly #rules: MergeRules;
  readonly #preferred: Side;

  /** Each conflict gets the value of the `preferred` side. */
  constructor(values: Three<unknown>, rules: MergeRules, preferred: Side) {
    this.#rules = rules;
    this.#preferred = preferred;
    this.value = this.#merge({ keys: [], values: [...values] }, "");
  }

  #clash(strand: Strand, pointer: string, isSoft = false): unknown {
    this.clashes.push({ pointer, values: strand.values, strands: [strand, strand], isSoft });
    Object.assign(strand, { owner: this.#preferred, isContested: !isSoft });
    return strand.values[this.#preferred];
  }

  /** Whether two versions of the value at `pointer` differ in volatile members at most. */
  #agree(a: unknown, b: unknown, pointer: string): boolean {
    const { isVolatile } = this.#rules;
    return sameData(a, b) || isVolatile(pointer) ||
      sameData(withoutVolatile(a, isVolatile, pointer), withoutVolatile(b, isVolatile, pointer));
  }

  /** `undefined` if the member is removed. */
  #merge(strand: Strand, pointer: string): unknown {
    const { values, values: [base, ours, theirs] } = strand;
    if (base !== undefined && (ours === undefined || theirs === undefined)) {
      const keeper = ours === undefined ? THEIRS : OURS;
      this.removed.push(strand);
      const isUntouched = values[keeper] === undefined ||
        (this.#agree(base, values[keeper], pointer) &&
          !this.#rules.isAnnotated(strand.parent!.values[keeper], strand.keys[keeper]!));
      return isUntouched ? undefined : this.#clash(strand, pointer);
    }
    const changers = ([OURS, THEIRS] as const).filter((side) => !sameValue(base, values[side]));
    if (changers.length === 0) return ours;
    if (changers.length > 1 && this.#rules.isVolatile(pointer)) return values[strand.owner = OURS];
    if (changers.length > 1 && formOf(ours, base) !== formOf(theirs, base)) return this.#clash(strand, pointer);
    if (
      (base ?? null) === null && isPlainObject(ours) && isPlainObject(theirs) &&
      !Array.isArray(strand.parent?.values[OURS])
    ) {
      return this.#mergeMembers(
        { ...strand, keys: [undefined, ...strand.keys.slice(1)], values: [{}, ours, theirs] },
        pointer,
      );
    }
    if (isContainer(base) && values.every((value) => kindOf(value) === kindOf(base))) {
      return this.#mergeMembers(strand, pointer) ?? this.#clash(strand, pointer);
    }
    if (changers.length === 1) {
      if (base === undefined) this.added.push(strand);
      return values[strand.owner = changers[0]!];
    }
    if (sameData(ours, theirs)) {
      // Equal values with different texts conflict. To some tools, `3.1` is not `3.10`, and `'$X'` is not `"$X"`.
      const mayDiffer = typeof ours === "number" || (typeof ours === "string" && /^[^\n]*\$[^\n]*$/.test(ours));
      const [own, other] = mayDiffer ? [OURS, THEIRS].map((side) => this.#rules.sourceOf(strand, side)) : [];
      return own === other ? ours : this.#clash(strand, pointer);
    }
    if (this.#agree(ours, theirs, pointer)) return values[strand.owner = OURS];
    if (!values.every((value) => typeof value === "string")) return this.#clash(strand, pointer);
    return this.#mergeStrings(strand, pointer);
  }

  /**
   * Prefers to merge the lines of the source text. That keeps the string's style, and a folded string has shorter lines
   * there than in its value.
   */
  #mergeStrings(strand: Strand, pointer: string): string {
    const side = this.#preferred - OURS;
    const sources = three((version) => this.#rules.sourceOf(strand, version));
    const [written, lines] = [sources, strand.values as string[]].map(mergeProse) as [
      Hunk[],
      Hunk[],
    ];
    const mayServe = sources.every((text) => text.includes("\n")) && (isClean(written) || !isClean(lines));
    const value = mayServe ? this.#rules.parse(`${withSide(written, side)}\n`) : undefined;
    if (typeof value === "string") [strand.text, this.hasTexts] = [withSide(written, side), true];
    if (!isClean(strand.text ? written : lines)) this.#clash(strand, pointer, true);
    return typeof value === "string" ? value : withSide(lines, side);
  }

  /** `undefined` if the container is a conflict as a whole. */
  #mergeMembers(strand: Strand, pointer: string): unknown {
    const [, ours, theirs] = strand.values as unknown[][];
    const isList = Array.isArray(ours);
    const field = this.#rules.fieldAt(encodePath(parsePointer(pointer)));
    const chosen = isList ? chooseIdentity(ours!.length > 0 ? ours! : theirs!, theirs!, field) : undefined;
    const tellsApart = (items: unknown[]): boolean => {
      const indexes = uniqueIndexes(items.map(chosen!));
      return indexes.size === items.length && !indexes.has(undefined);
    };
    const identify = chosen && tellsApart(ours!) && tellsApart(theirs!) ? chosen : undefined;
    const versions = follow(strand, field, identify);
    const newest = ({ values: [base, ...sides] }: Strand): unknown =>
      [...sides.filter((value) => value !== undefined && !sameValue(value, base)), base][0];
    // Records may be sorted by a name that some of them share.
    const sortedBy = identify ?? (isList ? chooseIdentity(ours!.slice(0, 1), ours!.slice(0, 1), undefined) : undefined);
    const contests = new Map<Strand, Strand[][]>();
    const order = versions && mergeOrder(versions, {
      isList,
      mayUnite: !isList || identify !== undefined,
      labelOf: (each, side) =>
        isList
          ? labelOf(side ? each.values[side] : newest(each), sortedBy)
          : each.keys.find((key) => key !== undefined),
      recordOf: (each) => isPlainObject(newest(each)) ? contentKey(newest(each)) : undefined,
      isSame: (a, b) => isList && this.#agree(newest(a), newest(b), `${pointer}/-`),
      contest: (...runs) => {
        for (const each of runs.flat()) each.isContested = true;
        const run = runs[this.#preferred - OURS]!;
        contests.set(run[0]!, runs);
        return run;
      },
    });
    if (!order) return undefined;

    const [result, members, count] = [isList ? [] as unknown[] : {}, new Map<string, Strand>(), this.clashes.length];
    for (const each of order) {
      const { keys } = each;
      const key = isList ? String(members.size) : keys.find((own) => own !== undefined)!;
      const inner = pointer + toPointer([key]);
      const runs = contests.get(each)?.map((run) => run.map(newest));
      if (runs) {
        this.clashes.push({
          pointer: inner,
          values: [undefined, ...runs],
          strands: contests.get(each)!.map(([first]) => first!),
        });
      }
      const value = isList && isOvertaken(each, sortedBy, identify !== undefined)
        ? this.#clash(each, inner)
        : this.#merge(each, inner);
      if (value === undefined) continue;
      setOwn(result as PlainObject, key, value);
      members.set(key, each);
    }
    // One side may have given an old record the id of the other's new one.
    if (identify && this.clashes.length === count && !tellsApart(result as unknown[])) return undefined;
    this.strands.set(result, members);
    return markLike(ours!, result);
  }
}

function labelOf(item: unknown, identify: Identify | undefined): string | number | undefined {
  const label = identify ? getOwn(item, identify.field ?? "") ?? identify(item) : item;
  return typeof label === "string" || typeof label === "number" ? label : undefined;
}
