import { Sections } from "../state/sections";
import { allocationFeature } from "./allocation/feature";
import { assemblyFeature } from "./assembly/feature";
import { baselinesFeature } from "./baselines/feature";
import { cadFeature } from "./cad/feature";
import { commentsFeature } from "./comments/feature";
import { conditionsFeature } from "./conditions/feature";
import { dimensionsFeature } from "./dimensions/feature";
import { drawingsFeature } from "./drawings/feature";
import { exportFeature } from "./export/feature";
import type { Feature } from "./feature";
import { framesFeature } from "./frames/feature";
import { geometryFeature } from "./geometry/feature";
import { historyFeature } from "./history/feature";
import { importFeature } from "./import/feature";
import { measurementsFeature } from "./measurements/feature";
import { overviewFeature } from "./overview/feature";
import { processFeature } from "./process/feature";
import { proposalsFeature } from "./proposals/feature";
import { requirementsFeature } from "./requirements/feature";
import { reviewFeature } from "./review/feature";
import { schemeFeature } from "./scheme/feature";
import { serviceFeature } from "./service/feature";
import { settingsFeature } from "./settings/feature";

/** Lists the screens of a project, in the order of the navigation. */
export const features: Feature[] = [
  reviewFeature,
  overviewFeature,
  requirementsFeature,
  dimensionsFeature,
  assemblyFeature,
  drawingsFeature,
  schemeFeature,
  cadFeature,
  geometryFeature,
  framesFeature,
  processFeature,
  measurementsFeature,
  serviceFeature,
  conditionsFeature,
  allocationFeature,
  historyFeature,
  proposalsFeature,
  baselinesFeature,
  commentsFeature,
  importFeature,
  exportFeature,
  settingsFeature,
];

export const sections = new Sections(features);
