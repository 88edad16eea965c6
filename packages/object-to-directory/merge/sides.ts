// The three versions of a merge, which every step holds in this order.
export const [BASE, OURS, THEIRS] = [0, 1, 2] as const;

export type Side = typeof OURS | typeof THEIRS;
export type Version = typeof BASE | Side;
export type Three<Each> = readonly [base: Each, ours: Each, theirs: Each];

export const opposite = (side: Side): Side => side === OURS ? THEIRS : OURS;

export function three<Each>(make: (version: Version) => Each): Three<Each> {
  return [make(BASE), make(OURS), make(THEIRS)];
}
