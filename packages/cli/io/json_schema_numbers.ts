// The validator knows only doubles. Each large integer of a schema and its data gets a double of its own, in the same
// order, so that limits, `enum` and `uniqueItems` tell 9007199254740993 from 9007199254740992.
import type { Schema } from "@cfworker/json-schema";

function* largeIn(value: unknown): Generator<bigint> {
  if (typeof value === "object" && value !== null) {
    for (const member of Object.values(value)) {
      yield* largeIn(member);
    }
  } else if (isLarge(value)) yield BigInt(value < 0 ? -value : value);
}

function isLarge(value: unknown): value is number | bigint {
  return (typeof value === "bigint" || Number.isInteger(value)) && !Number.isSafeInteger(Number(value));
}

function isMultiple(integer: bigint, divisor: number | bigint): boolean {
  const [digits, exponent = "0"] = String(divisor).split("e");
  const [whole, fraction = ""] = digits!.split(".");
  const [unit, shift] = [BigInt(whole + fraction), BigInt(fraction.length - Number(exponent))];
  return unit > 0 && (shift < 0 ? integer % (unit * 10n ** -shift) : integer * 10n ** shift % unit) === 0n;
}

export class StandIns {
  /** The stand-in for each large integer, by its absolute value. */
  readonly #doubles = new Map<bigint, number>();
  readonly #integers = new Map<number, bigint>();

  constructor(values: readonly unknown[]) {
    let last = 0;
    for (const integer of [...new Set(largeIn(values))].sort((a, b) => a < b ? -1 : 1)) {
      last = Math.max(Number(integer), last * (1 + Number.EPSILON));
      this.#doubles.set(integer, last);
      this.#integers.set(last, integer).set(-last, -integer);
    }
  }

  /** A copy for the validator. Its objects have no prototype, as the validator looks keys up with `in`. */
  convert(value: unknown): unknown {
    if (isLarge(value)) return value < 0 ? -this.#doubles.get(-BigInt(value))! : this.#doubles.get(BigInt(value));
    if (typeof value === "bigint") return Number(value);
    if (Array.isArray(value)) return value.map((item) => this.convert(item));
    if (typeof value !== "object" || value === null) return value;
    const members = Object.entries(value).map(([key, member]) => [key, this.convert(member)]);
    return Object.setPrototypeOf(Object.fromEntries(members), null);
  }

  /** A stand-in has other divisors than its integer, so `multipleOf` is decided here and given as a list. */
  settleMultiples(schema: Schema): void {
    const { multipleOf } = schema;
    if (typeof multipleOf !== "number" || !Number.isFinite(multipleOf) || this.#integers.size === 0) return;
    const [all, divisor] = [[...this.#integers.keys()], this.#integers.get(multipleOf) ?? multipleOf];
    const others = all.filter((double) => !isMultiple(this.#integers.get(double)!, divisor));
    // A divisor that is a string always fails, and gives the validator's usual message.
    const failing = { if: { enum: others }, then: { multipleOf: String(multipleOf) as unknown as number } };
    schema.allOf = [...schema.allOf ?? [], failing, { if: { enum: all }, else: { multipleOf } }];
    delete schema.multipleOf;
  }

  /** The validator's message, with the real integers in it. */
  restore(message: string): string {
    return message.replace(/-?\d[\d.]*e\+\d+|-?\d{16,}/g, (text) => String(this.#integers.get(Number(text)) ?? text));
  }
}
