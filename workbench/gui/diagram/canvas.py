"""Panning, zooming and fitting, whatever is drawn."""

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QNativeGestureEvent, QResizeEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QFrame, QGraphicsScene, QGraphicsView, QWidget

from workbench.gui import theme

_LARGEST_FIT = 1.15
_LARGEST = 4.0
_SMALLEST = 0.2  # unless the whole needs less
_WHEEL_STEP = 1.2


class Canvas(QGraphicsView):
    """It keeps `content` fitted until the user pans or zooms."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.content = QRectF()
        self.is_fitted = True
        self.setScene(QGraphicsScene(self))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.NoAnchor)
        self.setAcceptDrops(False)  # a dropped file is for the window
        self.viewport().setAcceptDrops(False)

    @property
    def magnification(self) -> float:
        return self.transform().m11()

    def fit(self) -> None:
        self.hold(self.content.center(), self.middle(), self._fitting_scale())
        self.is_fitted = True

    def zoom(self, factor: float) -> None:
        self._zoom_at(self.middle(), factor)

    def pan(self, by: QPoint) -> None:
        self.is_fitted = False
        self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - by.x())
        self.verticalScrollBar().setValue(self.verticalScrollBar().value() - by.y())

    def hold(self, point: QPointF, at: QPointF, scale: float) -> None:
        """Show this point of the scene at this point of the viewport."""
        self.setTransform(QTransform.fromScale(scale, scale))
        # There is room to bring any node to any spot, and no more, so that the content is never far away.
        x, y = (self.viewport().width() + 2) / scale, (self.viewport().height() + 2) / scale
        self.setSceneRect(self.content.adjusted(-x, -y, x, y))
        self.pan((at - self.viewportTransform().map(point)).toPoint())

    def middle(self) -> QPointF:
        return QRectF(self.viewport().rect()).center()

    def scene_point(self, at: QPointF) -> QPointF:
        return self.viewportTransform().inverted()[0].map(at)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.angleDelta().y():
            self._zoom_at(event.position(), _WHEEL_STEP ** (event.angleDelta().y() / 120))
        event.accept()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self._zoom_at(event.position(), 1 + event.value())
            return True
        return super().viewportEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        corner = self.scene_point(QPointF())
        super().resizeEvent(event)
        if self.is_fitted:
            self.fit()
        else:
            self.hold(corner, QPointF(), self.magnification)

    def _zoom_at(self, at: QPointF, factor: float) -> None:
        smallest = min(_SMALLEST, self._fitting_scale())
        self.hold(self.scene_point(at), at, min(max(self.magnification * factor, smallest), _LARGEST))

    def _fitting_scale(self) -> float:
        if self.content.isEmpty():
            return 1
        margin = 0.8 * theme.em()
        whole = self.content.adjusted(-margin, -margin, margin, margin)
        width, height = max(self.viewport().width(), 1), max(self.viewport().height(), 1)
        return min(width / whole.width(), height / whole.height(), _LARGEST_FIT)
