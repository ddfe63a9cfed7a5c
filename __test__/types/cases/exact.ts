type Equal<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `exact<T>()(value)` compiles only if the value's type is `T` itself, so `any` does not pass. */
export declare function exact<Expected>(): <Actual>(
  value: Actual,
  ...mismatch: Equal<Actual, Expected> extends true ? [] : [expected: Expected, actual: never]
) => void;

// @ts-expect-error the check must be able to fail
exact<string>()('' as any);
