// A result of the analyzer that is made by hand, as for a file that is skipped.

import type { AnalyzeResult } from 'mnemonica/tactica';

export const skipped: AnalyzeResult = { types: [], errors: [] };
