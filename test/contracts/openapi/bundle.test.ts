import { expect, test } from 'vitest';
import { InputError } from '../../../contracts/input-error.js';
import { bundleOpenApi } from '../../../contracts/openapi/bundle.js';
import { changes, json, object, ref, returning, string } from './documents.js';

function bundle(files) {
  return bundleOpenApi('api/main.json', (path) => {
    if (!(path in files)) throw new InputError(`Cannot read ${path}.`);
    return JSON.stringify(files[path]);
  });
}

test('a document that stands alone comes back as it is', () => {
  const alone = returning(ref('Order'), { Order: string });
  expect(bundle({ 'api/main.json': alone })).toBe(JSON.stringify(alone));
});

test('a document that is split over files, with a cycle, means the same as one that is not', async () => {
  const bundled = bundle({
    'api/main.json': {
      openapi: '3.1.0',
      paths: { '/orders': { $ref: 'paths/orders.json' } },
      components: { schemas: { Id: string } },
    },
    'api/paths/orders.json': { post: { responses: { 200: json({ $ref: '../my%20models.json#/Order' }) } } },
    'api/my models.json': {
      Order: object({ id: { $ref: 'main.json#/components/schemas/Id' }, parent: { $ref: '#/Order' } }),
    },
  });
  const whole = (id) => returning(ref('Order'), { Order: object({ id, parent: ref('Order') }) });
  expect(await changes(whole(string), JSON.parse(bundled))).toEqual([]);
  expect(await changes(whole({ type: 'integer' }), JSON.parse(bundled))).toHaveLength(1);
});

test('a discriminator keeps the names of schemas that live in files', async () => {
  const pet = (cat) => ({ oneOf: [cat], discriminator: { propertyName: 'kind' } });
  const bundled = bundle({ 'api/main.json': returning(pet({ $ref: 'Cat.json' })), 'api/Cat.json': object({}) });
  expect(await changes(returning(pet(ref('Cat')), { Cat: object({}) }), JSON.parse(bundled))).toEqual([]);
});

test.each([
  ['lost.json', 'cannot be followed', 'Cannot read api/lost.json.'],
  ['models.json#/Lost', 'points at nothing', 'Define it, or correct the $ref.'],
  [
    'https://models.test/a.json',
    'is a URL, and URLs are never fetched',
    'Save the file beside the document and refer to it by its path.',
  ],
])('a $ref to %s is refused with its place', ($ref, fault, advice) => {
  const place = '#/paths/~1orders/post/responses/200/content/application~1json/schema';
  expect(() => bundle({ 'api/main.json': returning({ $ref }), 'api/models.json': {} })).toThrow(
    new InputError(`api/main.json: $ref "${$ref}" ${fault}, at ${place}. ${advice}`),
  );
});
