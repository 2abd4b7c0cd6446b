import { describe, it } from "@std/testing/bdd";
import { assertOutcomes } from "./support.ts";

describe("XPath 2.0's values", () => {
  it("are exact as integers and decimals", () =>
    assertOutcomes(undefined, {
      "1.1 + 2.2 eq 3.3": "true",
      "1.1e0 + 2.2e0 eq 3.3e0": "false",
      "99999999999999999999 * 99999999999999999999": "9999999999999999999800000000000000000001",
      "1 div 3": "0.333333333333333333",
      "0.000001 div 3": "0.000000333333333333333333",
      "-7 idiv 2, -7 mod 2, 7.5 mod 2": "-3 -1 1.5",
      "round(2.5), round(-2.5), round-half-to-even(2.5), round-half-to-even(1250, -2)": "3 -2 2 1200",
      "round(1.005 * 100) div 100": "1.01",
      "1 div 0": "FOAR0001",
      "1e0 div -0": "Infinity",
      "string(1e6), string(xs:float(0.1)), string(-0e0)": "1.0E6 0.1 -0",
    }));

  it("count days, months and time zones", () =>
    assertOutcomes(undefined, {
      "xs:date('2024-01-31') + xs:yearMonthDuration('P1M')": "2024-02-29",
      "xs:date('2024-03-01') - xs:date('2023-03-01')": "P366D",
      "xs:date('0001-01-01') - xs:dayTimeDuration('P1D')": "-0001-12-31",
      "xs:dateTime('2024-12-31T24:00:00')": "2025-01-01T00:00:00",
      "xs:dateTime('2024-01-01T01:00:00+01:00') eq xs:dateTime('2024-01-01T00:00:00')": "true",
      "adjust-time-to-timezone(xs:time('23:30:00.5Z'), xs:dayTimeDuration('PT1H'))": "00:30:00.5+01:00",
      "year-from-date(current-date()) ge 2025, current-dateTime() eq current-dateTime()": "true true",
      "xs:date('2023-02-29')": "FORG0001",
    }));

  it("match regular expressions by XPath's rules, not JavaScript's", () =>
    assertOutcomes(undefined, {
      "matches('٣', '^\\d$'), matches('é', '^\\w$'), matches('_', '\\w'), matches('\u00a0', '\\s')":
        "true true false false",
      "matches('b', '[a-z-[aeiou]]'), matches('e', '[a-z-[aeiou]]')": "true false",
      "matches('5', '[\\D5]'), matches('6', '[\\D5]'), matches('6', '[^\\D5]')": "true false true",
      "matches('m', '\\p{Lu}', 'i'), matches('AB', 'a b', 'ix')": "false true",
      "replace('2024-03', '(\\d+)-(\\d+)', '$2/$1 \\$ $10')": "03/2024 $ 20240",
      "string-join(tokenize('a, b,c', '(,)\\s*'), '|')": "a|b|c",
      "matches('a', '(?=a)')": "FORX0002",
      "tokenize('a', 'x*')": "FORX0003",
    }));

  it("compare in long sequences as they do pair by pair", () =>
    assertOutcomes(undefined, {
      "(1, 2, 3, 4, 5, 6.5) = (7, 8, 9, 10, 11, 6.5e0)": "true",
      "(1, 2, 3, 4, 5, 6.5) = (7, 8, 9, 10, 11, 6.4e0)": "false",
      "xs:untypedAtomic('03') = (1, 2, 3, 4, 5), xs:untypedAtomic('03') = ('1', '2', '3', '4', '5')": "true false",
      "xs:double('NaN') = (xs:double('NaN'), 1, 2, 3, 4), 1 != (1, 1, 1, 1, 1), 1 != (1, 1, 1, 1, 2)":
        "false false true",
      "5 < (1, 2, 3, 4, 5), 5 <= (1, 2, 3, 4, 5), (1, 2, 3, 4, 5) > 4": "false true true",
      "2.5 = 1 to 9, 3e0 = 1 to 9, 1 to 9 = 9 to 20, 1 to 9 = 10 to 20": "false true true false",
      "'a' = (1, 2, 3, 4, 5)": "XPTY0004",
      "distinct-values((1, 1.0, 1e0, '1', xs:untypedAtomic('1'), 2))": "1 1 2",
      "deep-equal((1, 'a'), (1, 'b')), deep-equal(1, 1e0), deep-equal(true(), false())": "false true false",
    }));
});

describe("XPath 2.0's limits", () => {
  it("leave a range unmade", () =>
    assertOutcomes(undefined, {
      "count(1 to 1000000000000)": "1000000000000",
      "(1 to 1000000000000)[last()], reverse(1 to 1000000000000)[2]": "1000000000000 999999999999",
      "(1 to 1000000000000)[position() < 3], subsequence(1 to 1000000000000, 5, 2)": "1 2 5 6",
      "999999999999 = 1 to 1000000000000, some $n in 1 to 1000000000000 satisfies $n = 9": "true true",
      "1 to 1000000000000": "XPDY0130",
      "sum(1 to 16777217)": "XPDY0130",
      "(1 to 1000000000000)[. mod 2 = 0]": "XPDY0130",
      "for $n in 1 to 1000000000000 return ()": "XPDY0130",
      "count(1 to 99999999999999999999)": "XPDY0130",
    }));

  it("refuse a huge number or date", () =>
    assertOutcomes(undefined, {
      [`string-length(string(${"9".repeat(5000)} + 1))`]: "5001",
      [`xs:integer('${"9".repeat(1_000_001)}')`]: "FOAR0002",
      [`for $n in 99999999999 return ${"for $n in $n * $n return ".repeat(40)}$n`]: "FOAR0002",
      "round-half-to-even(1.5, -99999999999999), round-half-to-even(1.5, 99999999999999)": "0 1.5",
      "xs:date('99999999999-01-01')": "FODT0001",
      "xs:date('2024-01-01') + xs:dayTimeDuration('P99999999999999D')": "FODT0001",
    }));

  it("refuse deep nesting, and allow long chains", () =>
    assertOutcomes("<a/>", {
      [`${"(".repeat(150)}1${")".repeat(150)}`]: "1",
      ["(".repeat(50_000)]: "XPDY0130",
      ["a[".repeat(50_000)]: "XPDY0130",
      [`a${"/(.)".repeat(5000)}`]: "XPDY0130",
      [`a${" except b".repeat(5000)}`]: "XPDY0130",
      [`${"-".repeat(5000)}1${" + 0.5".repeat(5000)}`]: "2501",
      [`matches('a', '${"(".repeat(5000)}')`]: "FORX0002",
    }));
});
