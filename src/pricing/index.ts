// credit-tail/pricing. docs/reference/pricing.md and docs/reference/exposure.md describe it.
export { valueCashFlows, type CashFlowTerms, type CashFlowValue } from "./cash-flows.js";
export { fairLoanRate, type LoanRate, type LoanTerms } from "./loan.js";
export { priceNewLoan, type NewLoanPrice, type NewLoanTerms } from "./new-loan.js";
export { fairOptionPrice, type OptionPrice, type OptionTerms } from "./option.js";
export { portfolioExposure, type PortfolioExposure, type TradingBook } from "./portfolio-exposure.js";
export {
  positionExposure,
  type PositionExposure,
  type PositionExposureOptions,
} from "./position-exposure.js";
export type { Position } from "./position-options.js";
export type { CashFlow } from "./terms.js";
