// Inserts, removes and reorders the members of a container. A member takes its own comments along. Headings (see
// comments.ts) stay in the container.
import type { Member, Members } from "./members.ts";

/** A member of the new container: an old member, perhaps with a new body, or a new member. */
export type Arrival = Partial<Member> & Pick<Member, "body">;

function spaceOf({ isBlock }: Members, above: string): string {
  return (isBlock ? /^(?:[ \t]*\n)*/ : /^\s*/).exec(above)![0];
}

/** The white space to put before a new member at `index`, copied from the old member at that index. */
export function spaceAt(old: Members, index: number): string {
  const { members, isBlock, closing } = old;
  const model = members[Math.min(index, members.length - 1)];
  if (!model) return isBlock ? "" : closing.replace(/^[^]*(\n[ \t]*)$|^[^]*$/, (_, line) => line ? `${line}  ` : "");
  const space = spaceOf(old, model.above).replace(/[ \t]+(?=\n)/g, "");
  // A container with one member, such as `[1]`, has no comma to copy the spacing from.
  return isBlock || index === 0 || members.length > 1 || space.includes("\n")
    ? space
    : /:\S/.test(model.body)
    ? ""
    : " ";
}

/** A new member that stands where a removed one stood below a heading, as after a rename, takes that one's place. */
function belowHeadings({ members }: Members, arrivals: readonly Arrival[]): Arrival[] {
  const kept = new Set(arrivals.map(({ written }) => written));
  const successors = new Map(members.map((member, index) => [members[index - 1]?.written, member]));
  return arrivals.map((arrival, at) => {
    const { written, above = "" } = successors.get(arrivals[at - 1]?.written) ?? {};
    const isFree = !arrival.written && (at === 0 || arrivals[at - 1]!.written) && !kept.has(written);
    return isFree && /\S/.test(above) ? { ...arrival, written } : arrival;
  });
}

/** The container with `given` as its members. `mend` may change the text between two that were not neighbours. */
export function arrange(
  old: Members,
  given: readonly Arrival[],
  mend = (_previous: Arrival, below: string) => below,
): Members {
  const arrivals = belowHeadings(old, given);
  const kept = new Set(arrivals.map(({ written }) => written));
  const places = new Map<Member["written"], { member: Member; index: number; headings: string }>();
  // The headings above a removed member go to the next member that stays.
  let headings = "";
  for (const [index, member] of old.members.entries()) {
    if (kept.has(member.written)) places.set(member.written, { member, index, headings }), headings = "";
    else if (/\S/.test(member.above)) headings += old.isBlock ? member.above : member.above.replace(/\n?[ \t]*$/, "");
  }
  const members = arrivals.map((arrival, at): Member => {
    const place = arrival.written && places.get(arrival.written);
    const previous = arrivals[at - 1];
    const follows = place && place.headings === "" && previous?.written === old.members[place.index - 1]?.written &&
      (at === 0) === (place.index === 0);
    const mended = (above: string): string => previous && !follows ? mend(previous, above) : above;
    if (!place) return { above: mended(spaceAt(old, at)), lead: "", trail: "", ...arrival };
    const { member, index } = place;
    const isAtTop = at === 0 && old.isBlock && /(?:^\n?|\n\n)$/.test(old.opening);
    const headings = isAtTop ? place.headings.replace(/^\n+/, "") : place.headings;
    const isFirst = at === 0 || index === 0;
    const mayNeedOwnLine = !old.isBlock && /\S/.test(member.above + member.lead) && !spaceAt(old, at).includes("\n");
    const keepsSpace = !isFirst || at === index || headings !== "" || mayNeedOwnLine;
    const above = keepsSpace ? member.above : spaceAt(old, at) + member.above.slice(spaceOf(old, member.above).length);
    return { ...member, above: mended(headings + above), ...arrival };
  });
  return {
    ...old,
    members,
    closing: (arrivals.length > 0 ? mend(arrivals.at(-1)!, headings) : headings) + old.closing,
  };
}
