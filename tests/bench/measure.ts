import { pause } from "../support/runtime.ts";

export const median = (numbers) => [...numbers].sort((a, b) => a - b)[numbers.length >> 1];

/**
 * Runs each contender once a round, starting each round with the next, after a round to warm up.
 * Gives each one's median time, and the median of its ratios to the first in the same round.
 */
export async function race(contenders, rounds, { prepare = () => {}, check = () => {} } = {}) {
  const names = Object.keys(contenders);
  const times = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = -1; round < rounds; round++) {
    for (const [index] of names.entries()) {
      const name = names[(index + round + 1) % names.length];
      const input = await prepare(name);
      await pause(0);
      const start = performance.now();
      const result = await contenders[name](input);
      if (round >= 0) times[name].push(performance.now() - start);
      else await check(result, input, name);
    }
  }
  const ratios = (name) => times[name].map((time, round) => time / times[names[0]][round]);
  return Object.fromEntries(names.map((name) => [name, { ms: median(times[name]), ratio: median(ratios(name)) }]));
}

/** The longest time for which `work` keeps the event loop from turning. */
export async function longestHold(work) {
  let [longest, last] = [0, performance.now()];
  function tick() {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  }
  const timer = setInterval(tick, 1);
  await work();
  tick();
  clearInterval(timer);
  return longest;
}

export function report(work, figures) {
  const cell = (figure) =>
    typeof figure === "string"
      ? figure
      : `${figure.ratio.toFixed(2)}× (${figure.ms.toFixed(figure.ms < 10 ? 2 : 0)} ms)`;
  console.log(
    `${work.padEnd(34)} ${Object.entries(figures).map(([name, figure]) => `${name} ${cell(figure)}`).join(" | ")}`,
  );
}
