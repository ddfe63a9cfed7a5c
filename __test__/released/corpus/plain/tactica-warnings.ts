// The warnings of the analyzer.

import { MnemonicaAnalyzer } from 'mnemonica/tactica';
import type { AnalyzeError, AnalyzeResult } from 'mnemonica/tactica';

export const warnings: AnalyzeError[] = new MnemonicaAnalyzer().analyzeSource('').warnings;
export const countOf = (result: AnalyzeResult): number => result.warnings.length;
