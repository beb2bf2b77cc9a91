# A template's method(class, name, arguments...). A class that cannot do it gives nothing.
my ( $class, $name, @arguments ) = @{ delete $stash->{call} };
if ( ( $class // '' ) =~ /\A\w+(?:::\w+)*\z/a && length $name ) {
    my $file = "$class.pm" =~ s{::}{/}gr;
    require $file if !$class->can($name) && grep { -f "$_/$file" } @INC;
    $stash->{result} = [ $class->$name(@arguments) ] if $class->can($name);
}
