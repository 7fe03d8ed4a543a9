import { isJsonObject, type Json } from '../../json.js';

export type Steps = readonly (string | number)[];

/** A value within a body. There is one object for each place, so places compare by identity. */
export class Place {
  #children: Map<string | number, Place> | undefined;

  /** `isSampleAt` tells where a pact's example stands for any value like it, and so for a list of any length. */
  constructor(
    readonly value: Json,
    private readonly isSampleAt: (steps: Steps) => boolean = () => false,
    readonly steps: Steps = [],
  ) {}

  get isSample(): boolean {
    return Array.isArray(this.value) && this.isSampleAt(this.steps);
  }

  at(step: string | number): Place {
    const { value } = this;
    const inner = Array.isArray(value) ? value[Number(step)] : isJsonObject(value) ? value[step] : undefined;
    const child = this.#children?.get(step) ?? new Place(inner ?? null, this.isSampleAt, [...this.steps, step]);
    (this.#children ??= new Map()).set(step, child);
    return child;
  }
}

/**
 * `described`: a schema says what fields the object has. A field is `declared` by name or pattern, `in-map` under
 * `additionalProperties`, and only `tolerated` where that allows anything beside the named fields.
 */
export type Note = 'described' | 'declared' | 'in-map' | 'tolerated' | 'deprecated' | 'unreadable-pattern';

export interface Violation {
  readonly place: Place;
  readonly message: string;
  readonly missingFrom?: Place;
}

/** What applying a schema to a place found. */
export class Verdict {
  readonly violations = new Set<Violation>();
  readonly notes = new Map<Note, Set<Place>>();

  /** The branch that the value was most likely meant for: of its own type, with the fewest faults, and declaring most. */
  static nearest(verdicts: readonly Verdict[], place: Place): Verdict {
    const isOtherType = (verdict: Verdict): number => Number(verdict.faults(place));
    const declared = ({ notes }: Verdict): number =>
      (notes.get('declared')?.size ?? 0) + (notes.get('in-map')?.size ?? 0);
    const ranked = verdicts.toSorted(
      (a, b) => isOtherType(a) - isOtherType(b) || a.violations.size - b.violations.size || declared(b) - declared(a),
    );
    return ranked[0] ?? new Verdict();
  }

  get isValid(): boolean {
    return this.violations.size === 0;
  }

  faults(place: Place): boolean {
    return [...this.violations].some((each) => each.place === place);
  }

  add(other: Verdict): this {
    for (const violation of other.violations) this.violations.add(violation);
    for (const [note, places] of other.notes) for (const place of places) this.note(place, note);
    return this;
  }

  fail(place: Place, message: string): void {
    this.violations.add({ place, message });
  }

  miss(object: Place, name: string): void {
    this.violations.add({ place: object.at(name), message: 'is required', missingFrom: object });
  }

  /** One part of an `allOf` may require a field that another marks as read-only. */
  excuseMissing(object: Place, isExcused: (name: string) => boolean): void {
    for (const each of this.violations) {
      if (each.missingFrom === object && isExcused(String(each.place.steps.at(-1)))) this.violations.delete(each);
    }
  }

  note(place: Place, note: Note): void {
    this.notes.set(note, (this.notes.get(note) ?? new Set<Place>()).add(place));
  }

  has(place: Place, note: Note): boolean {
    return this.notes.get(note)?.has(place) ?? false;
  }

  wasEvaluated(place: Place): boolean {
    return this.has(place, 'declared') || this.has(place, 'in-map') || this.has(place, 'tolerated');
  }
}
