/** As in package.json, which would add its whole text to a bundle. */
export const VERSION = "0.1.0";
