'use strict';

// What `--json` prints. Programs rely on it; docs/failures-command.md describes it.

const { stepNamer, unlistedRows, visible } = require('./wording.js');

/** @import { Common, Report } from '../native/journal.js' */

/** @param {Report} report */
function publicReport(report) {
  const nameOf = stepNamer(report);
  const unlisted = unlistedRows(report);
  return {
    total: report.total,
    groups: report.groups.map((group) => ({
      step: nameOf(group.path),
      name: group.name,
      message: group.message,
      ...countOf(group),
      common: group.common.map(publicCommon),
    })),
    ...(report.journal?.cutShortBy && { complete: false }),
    ...(unlisted > 0 && { unlisted }),
    ...(report.unreadable > 0 && { unreadable: report.unreadable }),
  };
}

/** @param {Common} common */
function publicCommon(common) {
  const { field, text, setBy } = common;
  return { field, ...valueOf(text), text, ...countOf(common), setBy };
}

/** @param {{ count: number, missed: number }} counted */
const countOf = ({ count, missed }) => ({ count, ...(missed > 0 && { atMost: count + missed }) });

/**
 * A value that JSON can hold is shown as JSON, and no other value is.
 * @param {string} text
 */
function valueOf(text) {
  try {
    return { value: JSON.parse(text) };
  } catch {
    return {};
  }
}

/**
 * JSON that a terminal can show. The escapes that `visible` adds are JSON's own.
 * @param {unknown} data
 */
const asJson = (data) => JSON.stringify(data, null, 2).split('\n').map(visible).join('\n');

module.exports = { asJson, publicReport };
