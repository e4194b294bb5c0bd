import { WeightedDouble, WeightedFloat } from "mytool/bench";
import { describe, expect, test } from "vitest";

describe.each([WeightedDouble, WeightedFloat] as (typeof WeightedDouble)[])("$name", (Weighted) => {
  test.each([
    ["add", [8, 7], [8, 4]],
    ["subtract", [4, -1], [4, 2]],
    ["multiply", [12, 12], [12, 6]],
    ["divide", [3, 0.75], [3, 1.5]],
  ] as const)("%s", (method, withWeighted, withScalar) => {
    const start = new Weighted(6, 3);
    expect(Object.values(start[method](new Weighted(2, 4)))).toEqual(withWeighted);
    expect(Object.values(start[method](2))).toEqual(withScalar);
    expect(start[method](2)).toBeInstanceOf(Weighted);
    expect(JSON.stringify(start)).toBe('{"value":6,"weight":3}');
  });

  test("compares by cross product, with a weight of 1 by default", () => {
    const others = [new Weighted(3), new Weighted(2), new Weighted(7, 4), new Weighted(NaN)];
    expect(others.map((other) => new Weighted(6, 3).compare(other))).toEqual([-1, 0, 1, NaN]);
  });

  test("refuses wrong use", () => {
    const one: any = new Weighted(1);
    expect(String(one)).toBe(`${Weighted.name}(1, 1)`);
    expect(() => new Weighted("1" as any)).toThrow("value must be a number");
    expect(() => new Weighted(1, null as any)).toThrow("weight must be a number");
    expect(() => (Weighted as any)(1)).toThrow("must be called with new");
    for (const bad of [{ value: 1, weight: 1 }, null, undefined, "1"]) {
      expect(() => one.add(bad)).toThrow(`must be a number or a ${Weighted.name}`);
    }
    expect(() => one.add.call({}, 1)).toThrow(TypeError);
    expect(() => one < new Weighted(2)).toThrow("An operator does not work");
    expect(() => (one.value = 2)).toThrow(TypeError);
  });
});

test("the float one rounds to float32, and the two do not mix", () => {
  expect(new WeightedFloat(0.1, 0.2)).toMatchObject({ value: Math.fround(0.1), weight: Math.fround(0.2) });
  expect(new WeightedFloat(2 ** 24).add(1).value).toBe(2 ** 24);
  expect(new WeightedDouble(2 ** 24).add(1).value).toBe(2 ** 24 + 1);
  expect(() => new WeightedFloat(1).add(new WeightedDouble(1) as any)).toThrow("or a WeightedFloat");
});
