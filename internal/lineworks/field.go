package lineworks

import (
	"reflect"

	"terraform-provider-lineworks/internal/rest/jsonfield"
)

// PresentFieldBits returns a bit set with one bit per jsonfield.Field of object, which is 1 if that field is present.
// The cache that answers reads of single objects from one listing compares these, to learn whether the listing has all that a GET has.
func PresentFieldBits[T any](object *T) uint64 {
	var bits uint64
	var walk func(s reflect.Value)
	walk = func(s reflect.Value) {
		for i := range s.NumField() {
			if field, ok := reflect.TypeAssert[interface{ IsZero() bool }](s.Field(i).Addr()); ok {
				if bits <<= 1; !field.IsZero() {
					bits |= 1
				}
			} else if s.Field(i).Kind() == reflect.Struct {
				walk(s.Field(i))
			}
		}
	}
	walk(reflect.ValueOf(object).Elem())
	return bits
}

func int32OrZero(f jsonfield.Field[*int32]) int32 {
	if f.Value == nil {
		return 0
	}
	return *f.Value
}

// Languages are the codes that a locale and a name in another language take.
var Languages = []string{"ja_JP", "ko_KR", "en_US", "zh_CN", "zh_TW"}
