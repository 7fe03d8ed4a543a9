import type { InteractionCheck } from '../findings.js';

export function unchecked(description: string, reason: string): InteractionCheck {
  const warnings = [{ rule: 'not-checked', path: '', message: reason }];
  return { description, outcome: 'unchecked', problems: [], warnings, deprecated: [] };
}
