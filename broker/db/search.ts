import { sql, type RawBuilder } from 'kysely';

/** Whether a column holds this text anywhere, in any letter case. */
export function contains(column: string, text: string): RawBuilder<boolean> {
  return sql`lower(${sql.ref(column)}) like lower(${`%${text.replace(/[!%_]/g, '!$&')}%`}) escape '!'`;
}
