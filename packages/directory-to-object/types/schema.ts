/** One thing that a schema found wrong. */
export interface SchemaIssue {
  /** What is wrong. */
  readonly message: string;
  /** The keys down to the value. */
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** The result of a validation: the output value, or the issues. */
export type SchemaResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly SchemaIssue[] };

/** A Standard Schema whose type parameter is its input type. */
export interface InputSchema<Input = unknown> {
  /** The property that the Standard Schema specification defines. */
  readonly "~standard": StandardSchema["~standard"] & { readonly types?: { readonly input: Input } | undefined };
}

/** Any Standard Schema, such as one from zod or valibot. */
export interface StandardSchema<Output = unknown> {
  /** The property that the Standard Schema specification defines. */
  readonly "~standard": {
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
  };
}
