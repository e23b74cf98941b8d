function has = has_method(object, name)
    % HAS_METHOD  Whether the text NAME is a method of an OBJECT.

    has = any(strcmp(methods(object), name));
end
