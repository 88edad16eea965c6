// Runs the edits of one process in turn, so that no edit starts from a value that another is about to change.
import type { WaitOptions } from "@dirobj/directory-to-object/interfaces";
import { builtin, isInside, Patience } from "@dirobj/directory-to-object/internal";
import type { AsyncLocalStorage } from "node:async_hooks";

const POLL_MS = 100;

/** The edits of one directory. */
interface Queue {
  /** Settles when the last of them has ended. */
  last: Promise<unknown>;
  /** How many of the edits have finished. */
  served: number;
}

const queues = new Map<string, Queue>();
let enclosing: AsyncLocalStorage<{ root: string; isOpen: boolean }[]> | undefined;

const overlap = (a: string, b: string): boolean => isInside(a, b) || isInside(b, a);

async function waitFor(ahead: readonly Queue[], turn: Promise<unknown>, options: WaitOptions): Promise<void> {
  const newPatience = (): Patience => new Patience("", options);
  const served = (): number => ahead.reduce((sum, queue) => sum + queue.served, 0);
  // The timeout starts again whenever an earlier edit finishes, so a long queue alone is no failure.
  let [patience, seen] = [newPatience(), served()];
  let timer: ReturnType<typeof setInterval> | undefined;
  try {
    await new Promise((resolve, reject) => {
      turn.then(resolve);
      timer = setInterval(() => {
        if (served() !== seen) [patience, seen] = [newPatience(), served()];
        try {
          patience.waitFor("an earlier edit by this process to finish");
        } catch (error) {
          reject(error);
        }
      }, POLL_MS);
    });
  } finally {
    clearInterval(timer);
  }
}

/** Runs `edit` after all earlier edits of `root`, its ancestors and its descendants. `root` is a real path. */
export async function inTurn<T>(root: string, options: WaitOptions, edit: () => Promise<T>): Promise<T> {
  const storage = enclosing ??= new (builtin("node:async_hooks").AsyncLocalStorage)();
  const outer = storage.getStore() ?? [];
  // An edit that is started inside the function of another edit would wait for that edit forever.
  if (outer.some((each) => each.isOpen && overlap(each.root, root))) return await edit();

  const ahead = [...queues].filter(([other]) => overlap(other, root)).map(([, queue]) => queue);
  const turn = Promise.all(ahead.map((queue) => queue.last));
  const queue = queues.get(root) ?? queues.set(root, { last: turn, served: 0 }).get(root)!;
  const own = { root, isOpen: true };
  const result = (async () => {
    if (ahead.length > 0) await waitFor(ahead, turn, options);
    try {
      return await storage.run([...outer.filter((each) => each.isOpen), own], edit);
    } finally {
      own.isOpen = false;
      queue.served++;
    }
  })();
  const last = queue.last = Promise.allSettled([turn, result]).then(() => {
    if (queue.last === last) queues.delete(root);
    // On Node 20, an enabled AsyncLocalStorage slows down every promise in the process.
    if (queues.size === 0) storage.disable();
  });
  return await result;
}
