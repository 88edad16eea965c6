/** Values that differ from one generation to the next in every way that a store can change a tree. */
export function generation(number, size = 3) {
  const isOdd = number % 2 === 1;
  const items = Array.from({ length: size + number % 3 }, (_, index) => ({ number, index }));
  const value = {
    number,
    same: "never changes",
    [isOdd ? "odd" : "even"]: { deep: { number } },
    form: isOdd ? { number } : number,
    items,
  };
  return isOdd ? value : Object.fromEntries(Object.entries(value).reverse());
}
