# The published examples of verification.md. verification_test.go describes the keys.
# Each printed figure is copied from its source, with all its digits. Paths of models start at the top of the repository.

- title: Four plates
  checks: Worst case, RSS and a drifting mean
  source: L. F. Khvashchevskaya, thesis, Irkutsk National Research Technical University, 2022, section 1.5.
  model: services/testdata/cases/linear-four-plates.yaml
  under: requirements/height
  figures:
    - {what: "Least height, worst case, mm", printed: "59.964", path: worst_case/min}
    - {what: "Greatest height, worst case, mm", printed: "60.036", path: worst_case/max}
    - {what: "Standard deviation, mm", printed: "0.006", path: rss/sigma}
    - {what: "Least height, RSS, mm", printed: "59.982", path: rss/min}
    - {what: "Greatest height, RSS, mm", printed: "60.018", path: rss/max}
    - {what: "Least height with a drifting mean, mm", printed: "59.973", path: rss/min, model: services/testdata/cases/seed-plates-drift.yaml}
    - {what: "Greatest height with a drifting mean, mm", printed: "60.027", path: rss/max, model: services/testdata/cases/seed-plates-drift.yaml}

- title: The end gap of a motor
  checks: Unequal tolerances, in inches
  source: >-
    *Dimensioning and Tolerancing Handbook*, chapter 9. The book itself was not at hand, so the figures are those that the tests of
    the open-source program dimstack give for this example.
  model: services/testdata/cases/linear-motor-inch.yaml
  under: requirements/gap
  figures:
    - {what: "Least gap, worst case, in", printed: "-0.034", path: worst_case/min}
    - {what: "Greatest gap, worst case, in", printed: "0.157", path: worst_case/max}
    - {what: "Mean gap, in", printed: "0.0615", path: rss/mean}
    - {what: "Standard deviation, in", printed: "0.012693", within: 0.000002, path: rss/sigma}

- title: Yield under correlation
  checks: The yield of two requirements that fail together
  source: >-
    Khvashchevskaya, 2022, tables 3.2 and 3.3. Each row is the share of units in which two normal sizes are both within their limits.
    Set `r` and `sigma_level` in the model as the row says. tolchain samples this figure, so its last digit is not exact.
  model: docs/testdata/published/correlation.yaml
  under: yield
  scale: -0.000001
  offset: 1
  figures:
    - {what: "Limits at 3σ, r = 0", printed: "0.99461", path: reject_ppm}
    - {what: "Limits at 3σ, r = 0.25", printed: "0.99464", within: 0.00003, path: reject_ppm, set: {r: 0.25}}
    - {what: "Limits at 3σ, r = 0.5", printed: "0.99477", within: 0.00003, path: reject_ppm, set: {r: 0.5}}
    - {what: "Limits at 3σ, r = 0.75", printed: "0.99529", expected: 0.995186, within: 0.00002, note: 1, path: reject_ppm, set: {r: 0.75}}
    - {what: "Limits at 3σ, r = 0.95", printed: "0.99623", within: 0.00003, path: reject_ppm, set: {r: 0.95}}
    - {what: "Limits at 4σ, r = 0", printed: "0.99980", expected: 0.9998733, note: 2, path: reject_ppm, set: {sigma_level: 4}}
    - {what: "Limits at 4σ, r = 0.25", printed: "0.99980", expected: 0.9998734, note: 2, path: reject_ppm, set: {sigma_level: 4, r: 0.25}}
    - {what: "Limits at 4σ, r = 0.5", printed: "0.999799", expected: 0.9998743, note: 2, path: reject_ppm, set: {sigma_level: 4, r: 0.5}}
    - {what: "Limits at 4σ, r = 0.75", printed: "0.99979", expected: 0.9998804, note: 2, path: reject_ppm, set: {sigma_level: 4, r: 0.75}}
    - {what: "Limits at 4σ, r = 0.95", printed: "0.99970", expected: 0.9999049, note: 2, path: reject_ppm, set: {sigma_level: 4, r: 0.95}}
  notes:
    - misprint: Numerical integration of the two-dimensional normal density gives 0.995186.
    - misprint: >-
        The table's yield falls as the correlation grows, but a correlation can only raise this yield. Numerical integration gives
        0.999873 at r = 0, and 0.999905 at r = 0.95.

- title: Six plates
  checks: A spatial chain with zones of parallelism
  source: Khvashchevskaya, 2022, section 4.2. The figures are those of the top face of the stack, in the worst case.
  model: services/testdata/cases/spatial-six-plates.yaml
  under: requirements
  figures:
    - {what: "Greatest height, mm", printed: "207.06", path: height/worst_case/max}
    - {what: "Nominal height, in the section's last statement of it, mm", printed: "270", expected: 207, note: 1, path: height/nominal}
    - {what: "Greatest shift along x, µm", printed: "-103.53", path: drift_x/worst_case/min, scale: 1000}
    - {what: "Greatest shift along y, µm", printed: "-129.41", path: drift_y/worst_case/min, scale: 1000}
    - {what: "Greatest error of position, µm", printed: "176.25", expected: 142.62, note: 2, path: miss/worst_case/max, scale: 1000}
    - {what: "Greatest tilt, rad", printed: "0.001", expected: 0.0015, within: 0.00001, note: 3, path: lean/worst_case/max, scale: 0.01745329252}
  notes:
    - misprint: Two digits are swapped. Six plates of 34.5 mm make 207 mm, as the same sentence goes on to say.
    - misprint: >-
        The thesis lets each plate take its greatest tilt about both axes at once. Such a plate lies outside the zone of parallelism
        that the thesis itself defines.
    - misprint: Each of the six plates may tilt by 0.00025 rad, which makes 0.0015 rad.

- title: A carriage
  checks: A spatial chain with a leaning axis
  source: Khvashchevskaya, 2022, section 4.3.2. M1 is a point of a shaft, and N1 is a point of its bush. All figures are worst cases.
  model: docs/testdata/published/carriage.yaml
  under: requirements
  figures:
    - {what: "Least y of M1, mm", printed: "58.47725", path: shaft_point/worst_case/min}
    - {what: "Greatest y of M1, mm", printed: "58.51725", path: shaft_point/worst_case/max}
    - {what: "Least y of N1, mm", printed: "58.47792", path: bush_point/worst_case/min}
    - {what: "Greatest y of N1, mm", printed: "58.54558", path: bush_point/worst_case/max}
    - {what: "Least gap, mm", printed: "-0.039", path: gap/worst_case/min}
    - {what: "Greatest gap, mm", printed: "0.068", path: gap/worst_case/max}
    - {what: "Greatest error of position of M1, µm", printed: "29.34", expected: 24.70, note: 1, path: shaft_error/worst_case/max, scale: 1000}
    - {what: "Greatest error of position of N1, µm", printed: "37.01", expected: 38.49, within: 0.01, note: 2, path: bush_error/worst_case/max, scale: 1000}
  notes:
    - misprint: The thesis gives the two components of this error as 14.5 µm and 20 µm. Their root sum of squares is 24.70 µm.
    - method: >-
        The thesis lets the bush lean in one plane only, which gives √(15² + 33.83²) = 37.01 µm. In the model, the bush may lean in any
        direction within its zone of perpendicularity, and N1 also moves along the axis as the bush leans.

- title: A cast housing
  checks: An angular process plan
  source: >-
    O. A. Medvedev, Brest State Technical University, 2019, on angular chains that are formed by machining. The graph of the plan is
    rebuilt from the paper's equations. All figures are in mm over a length of 100 mm.
  model: services/testdata/cases/process-housing-angular.yaml
  under: processes/route
  figures:
    - {what: Chain of the drawing's angle α1, printed: "0.74", path: dimensions/a1/worst_case}
    - {what: Chain of α2, printed: "0.05", path: dimensions/a2/worst_case}
    - {what: Chain of α3, printed: "0.15", path: dimensions/a3/worst_case}
    - {what: Chain of α4, printed: "0.065", path: dimensions/a4/worst_case}
    - {what: Chain of α5, printed: "0.115", path: dimensions/a5/worst_case}
    - {what: Chain of α6, printed: "0.1", within: 0.005, path: dimensions/a6/worst_case}
    - {what: Chain of α7, printed: "0.32", path: dimensions/a7/worst_case}
    - {what: Chain of α9, printed: "0.5", within: 0.005, path: dimensions/a9/worst_case}
    - {what: Chain of α10, printed: "0.02", path: dimensions/a10/worst_case}
    - {what: Chain of α11, printed: "0.08", path: dimensions/a11/worst_case}
    - {what: "Skew ρ1 of a stock, plain sum", printed: "0.53", path: cuts/g1/stock/worst_case}
    - {what: "Skew ρ2, plain sum", printed: "0.42", path: cuts/g4/stock/worst_case}
    - {what: "Skew ρ3, plain sum", printed: "0.215", path: cuts/g3/stock/worst_case}
    - {what: "Skew ρ4, root sum", printed: "0.678", within: 0.001, path: cuts/g2/stock/rss}
    - {what: "Skew ρ5, root sum", printed: "0.437", path: cuts/g6/stock/rss}
    - {what: "Skew ρ6, root sum", printed: "0.437", path: cuts/g7/stock/rss}
    - {what: "Skew ρ7, of the bore before its rough cut", printed: "0.5", expected: 1.915, within: 0.0005, note: 1, path: cuts/g8/stock/worst_case}
    - {what: "Skew ρ8, of the bore before its finishing cut", printed: "0.075", expected: 0.31, note: 1, path: cuts/g9/stock/worst_case}
  notes:
    - method: >-
        The paper gives the form error of the old surface alone, and lists the skew of the bore's axis apart, as ρ4 and ρ3. tolchain gives
        the whole skew between the old surface and the new one: 0.5 + 1.34 + 0.075, and 0.075 + 0.215 + 0.02. The 1.34 is ρ4 as a plain sum.

- title: A flange
  checks: A radial process plan
  source: >-
    G. Ya. Belyaev and E. G. Ilyasevich, Belarusian National Technical University, on the dimensional analysis of the process of a flange:
    tables 1.1 and 1.2, and section 1.4. The paper prints only a part of its plan. So the eccentricities from which the two diameters
    follow are inputs of the model.
  model: examples/flange.yaml
  under: processes
  figures:
    - {what: "Eccentricity of the stock z2.2, mm", printed: "0.088", path: turning/cuts/R4/stock/eccentricity}
    - {what: "Outer diameter of the blank, mm", printed: "182.22", path: turning/diameters/rim/blank/max}
    - {what: "Bore of the blank, mm", printed: "100.43", path: turning/diameters/bore/blank/min}
    - {what: "Eccentricity of the stock z3.6, mm", printed: "0.567", expected: 0.286, note: 1, path: stock/cuts/R2/stock/eccentricity,
       model: docs/testdata/published/flange-eccentricities.yaml}
    - {what: "Runout Te1, mm", printed: "0.0882", expected: 0.1764, note: 2, path: runout/dimensions/runout/rss,
       model: docs/testdata/published/flange-eccentricities.yaml}
  notes:
    - misprint: The printed sum is √(0.044² + 2·0.2²), which is 0.286. The printed result needs shifts of 0.4 in place of 0.2.
    - method: >-
        The paper compares the eccentricity itself with the tolerance of runout. An indicator reads twice the eccentricity, so
        tolchain compares twice the paper's figure with that tolerance. tolchain is the stricter of the two.

- title: A clearance fit
  checks: The limits of ISO 286
  source: Wikipedia, "Engineering fit", the fit Ø50 H8/f7.
  model: docs/testdata/published/fit.yaml
  under: requirements/play
  figures:
    - {what: "Least clearance, mm", printed: "0.025", path: worst_case/min}
    - {what: "Greatest clearance, mm", printed: "0.089", path: worst_case/max}

- title: Graded pistons
  checks: Selective assembly
  source: >-
    The service data of the Nissan QG18DE engine. The model is given the limits of the bore, of the piston and of the clearance, and
    tolchain finds the least number of groups.
  model: services/testdata/cases/closing-groups-piston.yaml
  under: requirements/clearance
  figures:
    - {what: Number of grades, printed: "3", path: closing/count}

- title: Gear pairs
  checks: Backlash
  source: >-
    Utilities for Alibre, the tables of [spur gears](http://bolsover.com/utilitiesforalibre/profile-shifted-external-spur-gears.html) and of
    [helical gears](http://bolsover.com/utilitiesforalibre/profile-shifted-external-helical-gear-normal.html); and Drivetrain Hub, the last example of
    the notebook [Helical Gears](https://github.com/drivetrainhub/notebooks-gears). Each source prints the centre distance at which its pair has no backlash.
  model: docs/testdata/published/gears.yaml
  under: requirements
  figures:
    - {what: "Spur pair: backlash at 56.500 mm, mm", printed: "0", within: 0.0002, path: spur/nominal}
    - {what: "Spur pair: working pressure angle, °", printed: "26.0888", within: 0.0001, path: spur/element/terms/working_angle/min}
    - {what: "Helical pair: backlash at 125 mm, mm", printed: "0", within: 0.0002, path: helical/nominal}
    - {what: "Helical pair: working pressure angle, °", printed: "23.1126", within: 0.0001, path: helical/element/terms/working_angle/min}
    - {what: "Drivetrain Hub: backlash at 27.0159 mm, mm", printed: "0", within: 0.0002, path: fine/nominal}
    - {what: "Drivetrain Hub: working pressure angle at 27.5 mm, °", printed: "23.6606", within: 0.0001, path: opened_normal/element/terms/working_angle/min}
    - {what: "Drivetrain Hub: normal backlash over circumferential", printed: "0.8884", path: ratio/nominal}
    - {what: "Drivetrain Hub: circumferential backlash at 27.5 mm, mm", printed: "0.424", expected: 0.404, note: 1, path: opened_arc/nominal}
  notes:
    - method: >-
        The notebook uses the first-order rule 2·Δa·tan αwt, and tolchain uses the exact relation of two involutes. A test confirms
        the exact figure by unwinding both flanks from their base circles. So no backlash above zero has been matched to a published one.

- title: A roller bearing
  checks: The running clearance of a bearing
  source: >-
    SKF, *Rolling bearings*, [example C.3](https://tpsbearing.com/catalog/Rollingbearings/files/basic-html/page234.html): an NU 311 ECP on a
    k6 shaft in a K7 housing, with the inner ring 10 K warmer than the outer ring. The limits of the seats are SKF's probable interferences.
  model: docs/testdata/published/bearing.yaml
  under: requirements/play/conditions/running
  figures:
    - {what: Share of the inner interference that is lost, printed: "0.78", expected: 0.772, within: 0.0005, note: 1, path: element/given/inner_share}
    - {what: Share of the outer interference that is lost, printed: "0.86", path: element/given/outer_share}
    - {what: "Clearance that is lost by heat, µm", printed: "11", expected: 12.45, within: 0.01, note: 2, path: element/terms/thermal_loss/min, scale: 1000}
    - {what: "Least running clearance, µm", printed: "-13", expected: -14.45, note: 2, path: worst_case/min, scale: 1000}
    - {what: "Greatest running clearance, µm", printed: "55", expected: 53.55, within: 1, note: 2, path: worst_case/max, scale: 1000}
  notes:
    - method: tolchain takes this share as the bore over the inner raceway, 55 / 71.25. It estimates the raceway from the bore and the outer diameter.
    - method: >-
        SKF takes the loss by heat on the bearing's mean diameter. tolchain takes it on the outer raceway, as formula 29 of
        [IKO's catalogue](https://ikowb01.ikont.co.jp/technicalservice/digital_book/catalog/needle/en/seo/0048.html) does. So tolchain leaves
        up to 2 µm less clearance than SKF. That is the safe side for the least clearance, but not for the greatest.
