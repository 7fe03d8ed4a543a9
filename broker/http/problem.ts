/** A request that cannot be done. The message is for the person who sent it. */
export class Problem extends Error {
  override name = 'Problem';

  constructor(
    readonly status: number,
    message: string,
    /** Further fields of the JSON reply. */
    readonly details: object = {},
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
  }
}

export const notFound = (message: string): Problem => new Problem(404, message);

/** `complaint` goes on from the field's name, as in "is missing". */
export const invalid = (field: string, complaint: string): Problem => invalidFields({ [field]: [complaint] });

export function invalidFields(errors: Readonly<Record<string, readonly string[]>>): Problem {
  const sentences = Object.entries(errors).flatMap(([field, complaints]) =>
    complaints.map((complaint) => `${field} ${complaint}`.replace(/(?<![.?])$/, '.')),
  );
  return new Problem(400, sentences.join(' '), { errors });
}
