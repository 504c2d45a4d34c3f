import fc from 'fast-check';

/** Texts made of up to `maxLength` of some pieces. */
export const textOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength, size: 'max' });
