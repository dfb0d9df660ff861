package columns

import "context"

func (m *market) crowding(context.Context, tariff, uint64) (crowding []int64, work int64) {
	return nil, 0
}
