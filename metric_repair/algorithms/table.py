"""The table of algorithms. A new algorithm is one file and one entry here."""

from metric_repair.algorithms.auto import AUTO
from metric_repair.algorithms.dmr import DMR
from metric_repair.algorithms.exhaustive import EXHAUSTIVE
from metric_repair.algorithms.five_cycle import FIVE_CYCLE
from metric_repair.algorithms.fpt import FPT
from metric_repair.algorithms.greedy import GREEDY
from metric_repair.algorithms.iomr_fixed import IOMR_FIXED
from metric_repair.algorithms.pivot import PIVOT
from metric_repair.algorithms.shared.algorithm import Algorithm
from metric_repair.algorithms.spc import SPC

ALGORITHMS: dict[str, Algorithm] = {
    algorithm.name: algorithm for algorithm in (AUTO, EXHAUSTIVE, FPT, SPC, GREEDY, DMR, FIVE_CYCLE, IOMR_FIXED, PIVOT)
}
