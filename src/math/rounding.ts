/** The nearest number of so many significant digits. */
export const roundedTo = (value: number, digits: number): number => Number(value.toPrecision(digits));
