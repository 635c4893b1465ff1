import type { Place, ProblemReport } from '@tramline/core';
import { libraryProblems } from '../errors/problems/library-problems';
import { hasValidatorWithoutGlobal, usesOldRules } from '../libraries/validator-versions';

/** Call it once the DTOs are planned. An old class-validator that only a dependency uses does no harm. */
export function checkValidatorVersion(place: Place, report: ProblemReport): void {
  const lacksRules = report.problems.some(({ code }) => code === 'DTO_WITHOUT_RULES' || code === 'FIELD_WITHOUT_RULE');
  if (usesOldRules() || (lacksRules && hasValidatorWithoutGlobal())) {
    report.add(libraryProblems.UNSUPPORTED_VALIDATOR_VERSION(), place);
  }
}
