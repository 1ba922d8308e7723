(def-calculus "x" :identity-relation e :inverse-operation ((b f) (l (r))) :composition-operation ((l l (l r))))
