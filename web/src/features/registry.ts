import { t } from "../language/language";
import { Sections } from "../state/sections";
import { allocationFeature } from "./allocation/feature";
import { assemblyFeature } from "./assembly/feature";
import { baselinesFeature } from "./baselines/feature";
import { benchFeature } from "./bench/feature";
import { buildsFeature } from "./builds/feature";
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
import { sharedFeature } from "./library/feature";
import { matchingFeature } from "./matching/feature";
import { measurementsFeature } from "./measurements/feature";
import { overviewFeature } from "./overview/feature";
import { piecesFeature } from "./pieces/feature";
import { processFeature } from "./process/feature";
import { proposalsFeature } from "./proposals/feature";
import { requirementsFeature } from "./requirements/feature";
import { reviewFeature } from "./review/feature";
import { schemeFeature } from "./scheme/feature";
import { serviceFeature } from "./service/feature";
import { settingsFeature } from "./settings/feature";

interface Group {
  title?: string;
  features: Feature[];
}

/** Groups the screens of a project by the kind of work, in the order of the navigation. */
export const groups: Group[] = [
  { features: [reviewFeature, overviewFeature] },
  {
    title: t("Design|group"),
    features: [
      requirementsFeature,
      dimensionsFeature,
      assemblyFeature,
      drawingsFeature,
      cadFeature,
      geometryFeature,
      framesFeature,
      conditionsFeature,
    ],
  },
  { title: t("Process|group"), features: [processFeature, schemeFeature, allocationFeature] },
  {
    title: t("Quality|group"),
    features: [measurementsFeature, piecesFeature, matchingFeature, benchFeature, buildsFeature, serviceFeature],
  },
  { title: t("Team|group"), features: [historyFeature, proposalsFeature, baselinesFeature, commentsFeature] },
  { title: t("Project"), features: [sharedFeature, importFeature, exportFeature, settingsFeature] },
];

export const features = groups.flatMap((group) => group.features);

export const sections = new Sections(features);
