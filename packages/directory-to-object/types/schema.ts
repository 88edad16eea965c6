/** One thing that a schema found wrong. */
export interface SchemaIssue {
  /** What is wrong. */
  readonly message: string;
  /** The keys down to the value. */
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** What a schema says of a value. */
export type SchemaResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly SchemaIssue[] };

/** A Standard Schema, by the type that it takes in. */
export interface InputSchema<Input = unknown> {
  /** The part that the standard defines. */
  readonly "~standard": StandardSchema["~standard"] & { readonly types?: { readonly input: Input } | undefined };
}

/** Any Standard Schema, such as one from zod or valibot. */
export interface StandardSchema<Output = unknown> {
  /** The part that the standard defines. */
  readonly "~standard": {
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
  };
}
