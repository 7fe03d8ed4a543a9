// Conveniences only: every page works without this file.

const all = (/** @type {string} */ selector) => Array.from(document.querySelectorAll(selector));

for (const input of all('input[data-filters]')) {
  if (!(input instanceof HTMLInputElement)) continue;
  input.addEventListener('input', () => {
    const wanted = input.value.trim().toLowerCase();
    for (const row of all('[data-search]')) {
      row.toggleAttribute('hidden', !row.getAttribute('data-search')?.toLowerCase().includes(wanted));
    }
  });
}

for (const command of isSecureContext ? all('.command') : []) {
  const button = Object.assign(document.createElement('button'), { type: 'button', textContent: 'Copy' });
  const say = (/** @type {string} */ text) => {
    button.textContent = text;
    setTimeout(() => (button.textContent = 'Copy'), 1500);
  };
  button.addEventListener('click', () => {
    navigator.clipboard.writeText(command.querySelector('code')?.textContent ?? '').then(
      () => say('Copied'),
      () => say('Not copied'),
    );
  });
  command.append(button);
}

for (const graph of all('.network')) {
  const spotlight = (/** @type {Event} */ { target }) => {
    const chosen = target instanceof Element ? target.closest('.node')?.getAttribute('data-nodes') : undefined;
    const nodesOf = (/** @type {Element} */ part) => part.getAttribute('data-nodes')?.split(' ') ?? [];
    const parts = all('[data-nodes]');
    const touching = parts.filter((part) => chosen && nodesOf(part).includes(chosen));
    const near = new Set(touching.flatMap(nodesOf));
    for (const part of parts) {
      const isNear = touching.includes(part) || near.has(part.getAttribute('data-nodes') ?? '');
      part.classList.toggle('faded', Boolean(chosen) && !isNear);
    }
  };
  for (const event of ['pointerover', 'pointerleave', 'focusin']) graph.addEventListener(event, spotlight);
}
