/** Half of the Gauss-Legendre rule of 12 points on [-1, 1], from scripts/fit-coefficients.py. */
export const LEGENDRE_NODES = memory.data<f64>([
  0.9815606342467192, 0.9041172563704749, 0.7699026741943047, 0.5873179542866175, 0.3678314989981802,
  0.1252334085114689,
]);
export const LEGENDRE_WEIGHTS = memory.data<f64>([
  0.04717533638651183, 0.10693932599531843, 0.16007832854334622, 0.20316742672306592, 0.2334925365383548,
  0.24914704581340277,
]);
/** The size of each table. */
export const LEGENDRE_BYTES: usize = 48;
