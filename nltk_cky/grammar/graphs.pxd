cimport cython

@cython.locals(found=list, done=set, path=list, depth=dict, roots=list, walk=list)
cpdef list components(nodes, successors)
