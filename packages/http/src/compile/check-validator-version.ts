import type { Place, ProblemReport } from '@tramline/core';
import { hasValidatorWithoutGlobal, usesOldRules } from '../decorators/validator-versions';
import { libraryProblems } from '../errors/problems/library-problems';

/** Call it once the DTOs are planned. An old class-validator that only a dependency uses does no harm. */
export function checkValidatorVersion(place: Place, report: ProblemReport): void {
  const lacksRules = report.problems.some(({ code }) => code === 'DTO_WITHOUT_RULES' || code === 'FIELD_WITHOUT_RULE');
  if (usesOldRules() || (lacksRules && hasValidatorWithoutGlobal())) {
    report.add(libraryProblems.UNSUPPORTED_VALIDATOR_VERSION(), place);
  }
}
