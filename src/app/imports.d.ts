// The bundler gives a CSV file as its text, and gathers style sheets into one.
declare module "*.csv" {
  const text: string;
  export default text;
}
declare module "*.css";
