import type { Warning } from "../errors/errors.ts";
import type { Limits } from "../errors/limits.ts";
import type { WithOptionalSignal } from "../types/reader.ts";

/** What a snapshot may know of an entry besides its content. */
export interface Attributes {
  readonly mode?: number | undefined;
  readonly uid?: number | undefined;
  readonly gid?: number | undefined;
}

/** A tree as it is: the model behind the jsondir and the jsonizer APIs. */
export type Snapshot =
  & Attributes
  & { readonly name: string }
  & (
    | { readonly type: "directory"; readonly children: readonly Snapshot[] }
    | { readonly type: "file"; readonly bytes: Uint8Array }
    | { readonly type: "link"; readonly target: string }
  );

/** Options of every call that reads or writes a snapshot. */
export interface SnapshotOptions extends WithOptionalSignal {
  /** Bounds on depth, entries and bytes. */
  limits?: Limits | undefined;
  /** Called for each FIFO, socket or device, which snapshots leave out. The default prints to the console. */
  onWarning?: ((warning: Warning) => void) | undefined;
}

/** Called once, with an error or with `null` and the result. */
export type Callback<T> = (error: Error | null, result: T) => void;
