import { DirobjError } from "../errors/errors.ts";

/** The kinds of error that jsondir tells apart. Each is a `DirobjError` too. */
export class File {
  /** A `-type` that is none. */
  static readonly UnknownFileTypeException: typeof DirobjError = class extends DirobjError {};
  /** Something of another kind is in the way. */
  static readonly FileExistsException: typeof DirobjError = class extends DirobjError {};
  /** There is nothing to read. */
  static readonly FileMissingException: typeof DirobjError = class extends DirobjError {};
  /** A link has no `-dest`. */
  static readonly MissingRequiredParameterException: typeof DirobjError = class extends DirobjError {};
  /** A node has what only another type can have. */
  static readonly IncorrectFileTypeException: typeof DirobjError = class extends DirobjError {};
}
