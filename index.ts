export { InputError } from './contracts/input-error.js';
