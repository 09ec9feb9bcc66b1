// A number means the shortest decimal that prints it, as it does everywhere in GenCech.

/**
 * @param {number} value
 * @returns {[bigint, number]} Its digits, and their power of ten.
 */
function decimalOf(value) {
  const [digits, exponent] = value.toExponential().split("e");
  const [whole, fraction = ""] = digits.split(".");
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

/**
 * @param {number[]} values
 * @returns {[bigint[], number]} Whole multiples of one power of ten.
 */
export function asIntegers(values) {
  const decimals = values.map(decimalOf);
  const least = Math.min(...decimals.map(([, power]) => power));
  return [decimals.map(([digits, power]) => digits * 10n ** BigInt(power - least)), least];
}

/**
 * @param {number} a
 * @param {number} b
 */
export function decimalSum(a, b) {
  const [[x, y], power] = asIntegers([a, b]);
  return Number(`${x + y}e${power}`);
}

/**
 * @param {number} a
 * @param {number} b
 */
export function decimalProduct(a, b) {
  const [[x, y], power] = asIntegers([a, b]);
  return Number(`${x * y}e${2 * power}`);
}

/**
 * The largest power of ten that is at most a length.
 * @param {number} length
 */
export const decade = (length) => Number(`1e${Math.floor(Math.log10(length))}`);

/**
 * @param {number} value
 * @param {number} step
 */
export const snapped = (value, step) => decimalProduct(Math.round(value / step), step);
