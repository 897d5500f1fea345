package ebxml

import (
	"fmt"
	"strings"
)

// slot is the one value of an object's slot, or empty if there is none. The national Gateway
// sends a slot with no value for a time that an update leaves out.
func slot(object *element, name string) (string, error) {
	value, seen := "", false
	for _, found := range object.all(named("Slot")) {
		spelling := found.attr("name")
		if !strings.EqualFold(spelling, name) {
			continue
		}
		if seen || spelling != name {
			return "", fmt.Errorf("the slot %s must appear once, spelt exactly so", name)
		}
		values := valuesOf(found)
		if len(values) > 1 || len(values) == 1 && values[0] == "" {
			return "", fmt.Errorf("the slot %s must have one value, in one piece", name)
		}
		value, seen = strings.Join(values, ""), true
	}
	return value, nil
}

// slotValues is every value that any reader could find under a name.
func slotValues(object *element, name string) (values []string) {
	for _, found := range object.all(named("Slot")) {
		if strings.EqualFold(found.attr("name"), name) {
			values = append(values, valuesOf(found)...)
		}
	}
	return values
}

// valuesOf gives a value that is cut into pieces as empty.
func valuesOf(slot *element) (values []string) {
	for _, list := range slot.children {
		for _, value := range list.children {
			if value.split {
				values = append(values, "")
			} else {
				values = append(values, value.text)
			}
		}
	}
	return values
}
