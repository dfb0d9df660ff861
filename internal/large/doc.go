// Package large allocates the arrays that large networks access at random.
package large
