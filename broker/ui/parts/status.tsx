import type { ComponentChildren, VNode } from 'preact';
import { stateNames, type State } from '../state.js';

const shapes = {
  passed: 'M3 8.5l3.3 3.3L13 4.7',
  failed: 'M4 4l8 8M12 4l-8 8',
  unknown: 'M5.2 5.3a2.8 2.8 0 1 1 4.3 2.4c-.9.6-1.5 1-1.5 2M8 13.4v.1',
  neutral: 'M4.5 8h7',
  info: 'M8 7v6M8 3.2v.1',
  warning: 'M8 3v6M8 12.8v.1',
};

/** Each state has a shape of its own, so that none rests on colour. */
export function Icon({ shape }: { shape: keyof typeof shapes }): VNode {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={shapes[shape]} />
    </svg>
  );
}

export function Status({ state, href, text }: { state: State; href?: string; text?: string }): VNode {
  const Tag = href === undefined ? 'span' : 'a';
  return (
    <Tag class={`state ${state}`} href={href}>
      <Icon shape={state} />
      {text ?? stateNames[state]}
    </Tag>
  );
}

export function Banner({ state, children }: { state: State; children: ComponentChildren }): VNode {
  return (
    <div class={`banner ${state}`}>
      <Icon shape={state} />
      <div>{children}</div>
    </div>
  );
}

export function Note({ warning = false, children }: { warning?: boolean; children: ComponentChildren }): VNode {
  return (
    <div class={`note ${warning ? 'unknown' : 'neutral'}`}>
      <Icon shape={warning ? 'warning' : 'info'} />
      <div>{children}</div>
    </div>
  );
}

/** What was wrong with a form's input, if anything. */
export function Fault({ text }: { text: string | undefined }): VNode | null {
  return text === undefined ? null : (
    <div class="note failed" role="alert">
      <Icon shape="warning" />
      <div>{text}</div>
    </div>
  );
}
