import type { ComponentChildren, VNode } from 'preact';

interface Field {
  readonly label: string;
  readonly name: string;
  readonly value: string | null | undefined;
}

/** `list` is the id of some `Suggestions`. */
export function TextField({ label, name, value, list, hint }: Field & { list?: string; hint?: string }): VNode {
  return (
    <label>
      {label}
      <input name={name} value={value ?? ''} list={list} placeholder={hint} autocomplete="off" autocapitalize="none" />
    </label>
  );
}

export function Suggestions({ id, values }: { id: string; values: readonly string[] }): VNode {
  return (
    <datalist id={id}>
      {[...new Set(values)].map((value) => (
        <option value={value} />
      ))}
    </datalist>
  );
}

/** `blank` is the text of the choice that is none of the options. */
export function Choice({
  label,
  name,
  value,
  options,
  blank,
  required,
}: Field & { options: readonly string[]; blank: string; required?: boolean }): VNode {
  return (
    <label>
      {label}
      <select name={name} required={required}>
        <option value="">{blank}</option>
        {options.map((option) => (
          <option value={option} selected={option === value}>
            {option}
          </option>
        ))}
      </select>
    </label>
  );
}

/** Typing filters the rows on the page, and Enter searches all of them. */
export function Search({ label, value, children }: Omit<Field, 'name'> & { children?: ComponentChildren }): VNode {
  return (
    <form role="search">
      <label>
        <span class="unseen">{label}</span>
        <input type="search" name="q" value={value ?? ''} placeholder={label} data-filters />
      </label>
      {children}
      <button>Search</button>
    </form>
  );
}

export const searchIn = (query: URLSearchParams): string => query.get('q')?.trim() ?? '';

export const isFound = (text: string, search: string): boolean => text.toLowerCase().includes(search.toLowerCase());
